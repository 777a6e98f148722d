package message

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func TestTheLongestIDsFitInASubject(t *testing.T) {
	id := strings.Repeat("*", MaxIDBytes)
	subject := Prefix("tripd").Schedule(storage.Day{Depot: id, Date: "2027-01-12"}, id)
	if CheckID("id", id) != nil || len(subject) > 3500 || strings.Count(subject, ".") != 4 || strings.Contains(subject, "*") {
		t.Errorf("got %d bytes: %.60s", len(subject), subject)
	}
}

func TestFitKeepsAsMuchAsThereIsRoomFor(t *testing.T) {
	const prefix, limit = Prefix("a.b"), 2000
	day := storage.Day{Depot: "d", Date: "2027-01-12"}
	planned, schedule := Planned{Cost: 7, Changes: &model.Changes{}}, Schedule{Version: 3}
	for i := range 500 {
		planned.Unassigned = append(planned.Unassigned, model.Unassigned{Order: fmt.Sprint(i)})
		schedule.Trips = append(schedule.Trips, model.Trip{})
	}
	for _, c := range []struct {
		subject string
		message any
		keeps   string
	}{
		{prefix.Planned(day), planned, `"cost":7`},
		{prefix.Schedule(day, "van"), schedule, `"version":3`},
		{prefix.Failed(), Failed{RequestID: "r", Fault: Fault{Text: strings.Repeat("é", 1900)}}, `"request_id":"r"`},
	} {
		whole, err := json.Marshal(c.message)
		if err != nil {
			t.Fatal(err)
		}
		if same, err := prefix.Fit(c.subject, whole, len(whole)); err != nil || string(same) != string(whole) {
			t.Errorf("%s: a body that just fits was changed (%v)", c.subject, err)
		}
		cut, err := prefix.Fit(c.subject, whole, limit)
		if err != nil || len(cut) > limit || len(cut) < limit-100 || !json.Valid(cut) ||
			!strings.Contains(string(cut), `"truncated":true`) || !strings.Contains(string(cut), c.keeps) {
			t.Errorf("%s: got %d bytes, %v: %s", c.subject, len(cut), err, cut)
		}
	}
}
