package web

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/storage"
)

// letter is a request or an event on its way to NATS.
type letter struct {
	id  string
	day storage.Day
	// limit is the longest that its solve may take.
	limit time.Duration
	send  func(context.Context, *client.Client) error
}

// queueTime is how long ?wait=true allows, beside the solve, for a turn and for retries.
const queueTime = 2 * time.Minute

func (s *server) postRequest(w http.ResponseWriter, r *http.Request) error {
	var m message.Request
	if done, err := decodeMessage(w, r, "request", &m); done {
		return err
	}
	if m.ID == "" {
		m.ID = client.NewID()
	}
	limit, _ := m.Limit() // Sending checks it.
	return s.post(w, r, letter{m.ID, m.Day(), limit, func(ctx context.Context, c *client.Client) error { return c.Request(ctx, m) }})
}

func (s *server) postEvent(w http.ResponseWriter, r *http.Request) error {
	var m message.Event
	if done, err := decodeMessage(w, r, "event", &m); done {
		return err
	}
	if m.ID == "" {
		m.ID = client.NewID()
	}
	return s.post(w, r, eventLetter(m))
}

func eventLetter(m message.Event) letter {
	return letter{id: m.ID, day: m.Day(), send: func(ctx context.Context, c *client.Client) error { return c.Event(ctx, m) }}
}

// decodeMessage reports done if the body cannot be read, and has been answered or is to be.
func decodeMessage[M message.Request | message.Event](w http.ResponseWriter, r *http.Request, name string, m *M) (done bool, _ error) {
	body, err := readBody(w, r, mostMessageBytes)
	if err != nil {
		return true, err
	}
	if err := strictjson.Decode(name, body, m, nil); err != nil {
		failed := message.Failed{Fault: *message.NewFault(message.Malformed, err)}
		failed.RequestID, failed.Depot = message.Sender(body)
		return true, sendJSON(w, http.StatusUnprocessableEntity, failed)
	}
	return false, nil
}

func (s *server) post(w http.ResponseWriter, r *http.Request, l letter) error {
	wait, err := flag(r, "wait")
	if err != nil {
		return err
	}
	return s.postFor(w, r, l, wait, func(summary message.Planned) error { return sendJSON(w, http.StatusOK, summary) })
}

// postFor publishes a message as any client would, so that it has the same guarantees. If
// it waits, it calls answered with the version.
func (s *server) postFor(w http.ResponseWriter, r *http.Request, l letter, wait bool, answered func(message.Planned) error) (err error) {
	c := s.desk.Client()
	var summary message.Planned
	if err = l.send(r.Context(), c); err == nil && wait {
		waiting, cancel := context.WithTimeout(r.Context(), max(l.limit, s.desk.Settings.Solver.TimeLimit)+queueTime)
		defer cancel()
		// The message is kept, so an answer that does not come is no failure of it.
		summary, err = c.Summary(waiting, l.day, l.id)
		if _, failed := errors.AsType[*message.Fault](err); err != nil && !failed {
			wait, err = false, nil
		}
	}
	switch fault, failed := errors.AsType[*message.Fault](err); {
	case failed:
		return sendJSON(w, http.StatusUnprocessableEntity, message.Failed{RequestID: l.id, Depot: l.day.Depot, Date: l.day.Date, Fault: *fault})
	case errors.Is(err, nats.ErrMaxPayload):
		return refusal{http.StatusRequestEntityTooLarge, "the body is larger than a NATS message may be"}
	case err != nil:
		return err
	case wait:
		return answered(summary)
	}
	return sendJSON(w, http.StatusAccepted, map[string]string{"id": l.id})
}

func (s *server) progress(w http.ResponseWriter, r *http.Request) error {
	day, err := dayOf(r)
	if err != nil {
		return err
	}
	progress, err := s.desk.Store.Progress(r.Context(), day)
	if err != nil {
		return err
	}
	return sendJSON(w, http.StatusOK, progress)
}
