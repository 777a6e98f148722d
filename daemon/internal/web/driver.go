package web

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"time"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// link is what a driver's token opens.
type link struct {
	day     storage.Day
	vehicle string
}

func (s *server) linkOf(r *http.Request) (l link, err error) {
	if token := r.URL.Query().Get("t"); isText(token) {
		l.day, l.vehicle, err = s.desk.Store.DriverOf(r.Context(), token)
	}
	if l.vehicle == "" && (err == nil || errors.Is(err, storage.ErrNoLink)) {
		err = refusal{http.StatusNotFound, "this link is not valid, or no longer; ask your dispatcher for a new one"}
	}
	return l, err
}

// eventID gives a tap an id that only this link's vehicle can name.
func (l link) eventID(tap string) string {
	vehicle := sha256.Sum256([]byte(l.vehicle))
	return fmt.Sprintf("tap-%x-%s", vehicle[:8], tap)
}

func (s *server) driverPage(w http.ResponseWriter, r *http.Request) error {
	l, err := s.linkOf(r)
	if err != nil {
		return err
	}
	versions, err := s.source.Versions(r.Context(), l.day.Depot, string(l.day.Date))
	if err != nil {
		return err
	}
	if len(versions) == 0 {
		return ErrNotFound
	}
	w.Header().Set("Content-Security-Policy", page.DriverPolicy()+"; frame-ancestors 'none'")
	return sendPage(w, r, versions[0].Number, func(body io.Writer, etag string) error {
		problem, plan, err := s.source.Plan(r.Context(), l.day.Depot, string(l.day.Date), versions[0].Number)
		if err != nil {
			return err
		}
		return page.WriteDriver(body, etag, report.New(problem, plan), l.vehicle)
	})
}

// tap is a press of Done, Failed or Undo. Its phone makes the id and the time once, so
// that it is the same event however often it is sent.
type tap struct {
	ID    string          `json:"id"`
	Type  model.EventType `json:"type"`
	At    time.Time       `json:"at"`
	Order string          `json:"order_id"`
	// Undo is the id of the tap that is taken back.
	Undo string `json:"tap_id"`
}

var tapID = regexp.MustCompile(`^[\w-]{1,64}$`)

func (s *server) postTap(w http.ResponseWriter, r *http.Request) error {
	const mostTapBytes = 4 << 10
	l, err := s.linkOf(r)
	if err != nil {
		return err
	}
	body, err := readBody(w, r, mostMessageBytes)
	if err != nil {
		return err
	}
	var t tap
	if err := strictjson.Decode("tap", body[:min(len(body), mostTapBytes)], &t, nil); err != nil {
		return refusedInput(err)
	}
	if !tapID.MatchString(t.ID) || !isText(t.Order) || t.Type == model.EventRetracted && !tapID.MatchString(t.Undo) {
		return refusal{http.StatusUnprocessableEntity, "a tap's ids must be up to 64 letters and digits"}
	}
	// Even a day that has not opened takes no report from the future, so no link can move its present.
	if t.At.After(time.Now().Add(model.MostAhead)) {
		return refusal{http.StatusUnprocessableEntity, "its time is still to come; check the phone's clock"}
	}
	e := model.Event{ID: l.eventID(t.ID), Type: t.Type, At: t.At}
	switch t.Type {
	case model.EventRetracted:
		e.EventID = l.eventID(t.Undo)
	case model.StopDone, model.StopFailed:
		// The order may have moved to another vehicle while this one had no signal.
		own, err := s.desk.Store.WasPlannedOn(r.Context(), l.day, l.vehicle, t.Order)
		if err != nil {
			return err
		}
		if e.OrderID = t.Order; !own {
			return refusal{http.StatusForbidden, "that order is not this vehicle's"}
		}
	default:
		return refusal{http.StatusForbidden, "a driver's link only reports stops"}
	}
	return s.postFor(w, r, eventLetter(message.Event{Depot: l.day.Depot, Date: l.day.Date, Event: e}), true, func(message.Planned) error {
		// The summary would tell of other vehicles' orders.
		w.WriteHeader(http.StatusNoContent)
		return nil
	})
}
