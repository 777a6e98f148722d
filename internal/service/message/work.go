package message

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Request asks for a new version of a day.
type Request struct {
	ID    string       `json:"id"`
	Depot string       `json:"depot"`
	Date  storage.Date `json:"date"`
	// TimeLimit is a duration such as "30s", or empty.
	TimeLimit string `json:"time_limit,omitempty"`
}

// Event tells of something that happened to a day, and asks for a replan.
type Event struct {
	Depot string       `json:"depot"`
	Date  storage.Date `json:"date"`
	model.Event
}

// Day is the day to plan.
func (r *Request) Day() storage.Day { return storage.Day{Depot: r.Depot, Date: r.Date} }

// Day is the day to replan.
func (e *Event) Day() storage.Day { return storage.Day{Depot: e.Depot, Date: e.Date} }

// Decode reads a valid request.
func (r *Request) Decode(body []byte) error {
	if err := strictjson.Decode("request", body, r, nil); err != nil {
		return NewFault(Malformed, err)
	}
	return r.Validate()
}

// Decode reads a valid event.
func (e *Event) Decode(body []byte) error {
	if err := strictjson.Decode("event", body, e, nil); err != nil {
		return NewFault(Malformed, err)
	}
	return e.Validate()
}

// Validate returns a [Fault] for what can be found wrong without the database.
func (r *Request) Validate() error {
	if _, err := r.Limit(); err != nil {
		return NewFault(Malformed, err)
	}
	return validateKey(r.ID, r.Day())
}

// Validate returns a [Fault] for what can be found wrong without the database.
func (e *Event) Validate() error {
	if err := validateKey(e.ID, e.Day()); err != nil {
		return err
	}
	if err := e.Event.Validate(); err != nil {
		return NewFault(Malformed, err)
	}
	return nil
}

// Limit returns the time limit, or 0 for none.
func (r *Request) Limit() (time.Duration, error) {
	if r.TimeLimit == "" {
		return 0, nil
	}
	limit, err := time.ParseDuration(r.TimeLimit)
	if err != nil || limit < time.Millisecond {
		return 0, &model.InputError{Field: "time_limit", Value: fmt.Sprintf("%.40q", r.TimeLimit), Cause: `must be a duration of at least 1ms, such as "30s"`}
	}
	return limit, nil
}

func validateKey(id string, day storage.Day) error {
	for _, err := range []error{CheckID("id", id), CheckID("depot", day.Depot), CheckID("date", string(day.Date))} {
		if err != nil {
			return NewFault(Malformed, err)
		}
	}
	if _, err := storage.ParseDate(string(day.Date)); err != nil {
		return NewFault(InvalidDate, err)
	}
	return nil
}

// Sender salvages the id and the depot of a message that could not be decoded,
// so that its failure can name them. What cannot be read is empty.
func Sender(body []byte) (id, depot string) {
	var readable struct{ ID, Depot string }
	_ = json.Unmarshal(body, &readable) // A field of the wrong type spoils only itself.
	if CheckID("id", readable.ID) == nil {
		id = readable.ID
	}
	if CheckID("depot", readable.Depot) == nil {
		depot = readable.Depot
	}
	return id, depot
}
