package daemon

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// cause says in words what a version is made for: "van4 down at 06:30".
func cause(kind storage.RunKind, answered []queue.Run, events []model.Event, zone *time.Location) string {
	const mostNamed = 3
	switch kind {
	case storage.NightlyRun:
		return "the nightly plan"
	case storage.RequestRun:
		return "a request for a plan"
	case storage.EventRun:
	}
	var reports, others []string
	for _, e := range model.Chronicle(events) {
		switch {
		case !slices.ContainsFunc(answered, func(run queue.Run) bool { return run.RequestID == e.ID }):
		case e.Type == model.StopDone:
			reports = append(reports, e.Describe(zone, events))
		default:
			others = append(others, e.Describe(zone, events))
		}
	}
	// A stop that is done is the least of the news.
	named := slices.Concat(others, reports)
	if len(named) > mostNamed {
		named = append(named[:mostNamed], fmt.Sprintf("and %d more", len(named)-mostNamed))
	}
	return strings.ReplaceAll(strings.Join(named, "; "), "\x00", "")
}

// warnings tell of what a dispatcher would not expect from the day's rows.
func (s *snapshot) warnings(ownQuery bool) (warnings []string) {
	source := "tripd.orders has"
	if ownQuery {
		source = "orders_query returns"
	}
	if len(s.spec.Orders) == 0 && len(s.orders.Cancelled) == 0 {
		warnings = append(warnings, fmt.Sprintf("%s no orders for %s", source, s.Day))
	} else if len(s.spec.Orders) == 0 {
		warnings = append(warnings, fmt.Sprintf("there are no orders for %s that are not cancelled", s.Day))
	}
	cancelledBy := map[string]string{}
	for _, e := range model.Standing(s.allEvents()) {
		switch e.Type {
		case model.OrderCancelled:
			cancelledBy[e.OrderID] = e.ID
		case model.OrderAdded:
			delete(cancelledBy, e.Order.ID)
		default:
		}
	}
	retried := slices.Collect(maps.Values(s.retries))
	for i := range s.spec.Orders {
		switch id := s.spec.Orders[i].ID; {
		case cancelledBy[id] == "":
		case slices.Contains(s.reinstated, id):
			if s.current == nil || !slices.ContainsFunc(s.current.Problem.Orders, func(o model.Order) bool { return o.ID == id }) {
				warnings = append(warnings, fmt.Sprintf("order %q is back: event %q cancelled it, but its row has been set back", id, cancelledBy[id]))
			}
		case !ownQuery && !slices.Contains(retried, id):
			warnings = append(warnings, fmt.Sprintf("order %q is not planned, though its row is not marked as cancelled; to plan it, retract event %q", id, cancelledBy[id]))
		}
	}
	return warnings
}
