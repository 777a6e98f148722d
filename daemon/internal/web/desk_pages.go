package web

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// sendForm draws a page that does not refresh itself, since its user is typing in it.
func sendForm(w http.ResponseWriter, draw func(io.Writer) error) error {
	var body bytes.Buffer
	err := draw(&body)
	if err == nil {
		send(w, http.StatusOK, htmlType, body.Bytes())
	}
	return err
}

// depotOf reads a day's depot, for a page.
func (s *server) depotOf(r *http.Request, day storage.Day) (*model.Spec, error) {
	spec, err := s.desk.Store.Depot(r.Context(), day)
	if errors.Is(err, storage.ErrUnknownDepot) {
		return nil, refusal{http.StatusNotFound, fmt.Sprintf("there is no depot %.80q", day.Depot)}
	}
	return spec, refusedInput(err)
}

func (s *server) duties(r *http.Request, spec *model.Spec) ([]page.Duty, error) {
	stored, err := s.desk.Store.Duties(r.Context(), spec)
	duties := make([]page.Duty, len(stored))
	for i, d := range stored {
		duties[i] = page.Duty{ID: d.ID, Active: *d.Active, Driver: *d.Driver, Shift: *d.Shift}
	}
	return duties, err
}

// setupPage makes a depot and its fleet, or changes them.
func (s *server) setupPage(w http.ResponseWriter, r *http.Request) (err error) {
	var view page.Setup
	if view.Taken, err = s.desk.Store.Timezones(r.Context()); err != nil {
		return err
	}
	if depot := r.URL.Query().Get("depot"); depot != "" && isText(depot) {
		if view.Spec, err = s.depotOf(r, storage.Day{Depot: depot}); err != nil {
			return err
		}
		if view.Spec.Vehicles, view.Spares, err = s.desk.Store.Fleet(r.Context(), view.Spec); err != nil {
			return refusedInput(err)
		}
	}
	return sendForm(w, func(body io.Writer) error { return page.WriteSetup(body, &view) })
}

// preparePage takes a day from its roster and its sheet to its plan.
func (s *server) preparePage(w http.ResponseWriter, r *http.Request) error {
	day, err := dayOf(r)
	if err != nil {
		return err
	}
	spec, err := s.depotOf(r, day)
	if err != nil {
		return err
	}
	view := page.Prepare{Depot: day.Depot, Date: string(day.Date), Hours: model.WindowSpec{spec.Depot.Open, spec.Depot.Close}}
	if view.Duties, err = s.duties(r, spec); err != nil {
		return err
	}
	if view.OwnQuery = s.desk.Settings.Orders.Query != ""; !view.OwnQuery {
		orders, err := s.desk.Store.Orders(r.Context(), day)
		if err != nil {
			return refusedInput(err)
		}
		view.Orders = len(orders.Open)
	}
	versions, err := s.source.Versions(r.Context(), day.Depot, string(day.Date))
	if view.Planned = len(versions) > 0; err != nil {
		return err
	}
	return sendForm(w, func(body io.Writer) error { return page.WritePrepare(body, &view) })
}

// deskView gathers what a dispatcher needs in order to act on a day's current plan.
func (s *server) deskView(r *http.Request, h *page.History, p *model.Problem, plan *model.Plan) (*page.Desk, error) {
	day, store := storage.Day{Depot: h.Depot, Date: storage.Date(h.Date)}, s.desk.Store
	recorded, err := store.Events(r.Context(), day)
	if err != nil {
		return nil, err
	}
	view := &page.Desk{Links: map[string]string{}}
	for _, e := range recorded {
		if e.Heeded {
			view.Events = append(view.Events, e.Event)
		}
	}
	duties, err := store.Duties(r.Context(), &model.Spec{Date: p.Date, Timezone: p.Units.Zone.String(), Depot: model.DepotSpec{ID: h.Depot}})
	if err != nil {
		return nil, err
	}
	for _, d := range duties {
		if !*d.Active {
			view.Spares = append(view.Spares, d.ID)
		}
	}
	var vehicles []string
	for _, schedule := range plan.Vehicles {
		vehicles = append(vehicles, schedule.ID)
	}
	tokens, err := store.DriverLinks(r.Context(), day, vehicles)
	base := s.publicURL(r)
	for vehicle, token := range tokens {
		view.Links[vehicle] = base + "driver?t=" + token
	}
	if address, err := url.Parse(base); err == nil {
		view.Unreachable = loopback(address.Host)
	}
	return view, err
}

// publicURL ends in a slash.
func (s *server) publicURL(r *http.Request) string {
	scheme := "http"
	if r.Header.Get("X-Forwarded-Proto") == "https" {
		scheme = "https"
	}
	return strings.TrimSuffix(cmp.Or(string(s.desk.Settings.HTTP.PublicURL), scheme+"://"+r.Host), "/") + "/"
}

// order returns one as order_added takes it, so that it can be changed and sent back.
func (s *server) order(w http.ResponseWriter, r *http.Request) error {
	day, err := dayOf(r)
	if err != nil {
		return err
	}
	spec, err := s.depotOf(r, day)
	if err != nil {
		return err
	}
	orders, err := s.desk.Orders(r.Context(), day)
	if err != nil {
		return refusedInput(err)
	}
	id := r.URL.Query().Get("id")
	i := slices.IndexFunc(orders, func(o model.OrderSpec) bool { return o.ID == id })
	if i < 0 {
		return refusal{http.StatusNotFound, fmt.Sprintf("%s has no order %.80q", day, id)}
	}
	return sendJSON(w, http.StatusOK, onWallClock(orders[i], spec))
}

// onWallClock writes the ends of an order's windows as a dispatcher would, where that
// means the same.
func onWallClock(o model.OrderSpec, day *model.Spec) model.OrderSpec {
	calendar, err := model.NewCalendar(day.Date, day.Timezone)
	if err != nil {
		return o
	}
	o.Windows = slices.Clone(o.Windows)
	for i := range o.Windows {
		for end, written := range o.Windows[i] {
			at, err := calendar.Time(written)
			plain := model.TimeSpec(strings.TrimSuffix(at.Format(time.TimeOnly), ":00"))
			if again, _ := calendar.Time(plain); err == nil && again.Equal(at) {
				o.Windows[i][end] = plain
			}
		}
	}
	return o
}
