package replan

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// Split is a day cut at the present. It is not changed once built.
type Split struct {
	// Open is what is left to plan.
	Open Open

	// problem has each pinned order tied to its vehicle.
	problem *model.Problem
	day     Day
	present model.Time
	facts   facts
	// orders maps ids to positions in the problem, and vehicles to positions in tours.
	orders, vehicles map[string]int
	// tours has one entry for each of the problem's vehicles, and then one for each
	// vehicle that has frozen trips but has left the fleet.
	tours []*tour
	// carried holds the call of each order that a frozen trip has served or will serve.
	carried map[string]*call
	// reopened are the trips that the current plan has frozen and this one has not.
	reopened []model.Dispatch
	spent    expense
	warnings []string
}

// New cuts the day. Its events must be valid.
func New(p *model.Problem, d Day) *Split {
	standing := model.Standing(d.Events)
	s := &Split{
		day: d, present: d.present(p, standing),
		orders: make(map[string]int, len(p.Orders)), vehicles: make(map[string]int, len(p.Vehicles)),
	}
	s.facts = readFacts(standing, retracted(d.Events, standing), s.present)
	s.problem = s.facts.pinned(p)
	for i := range p.Orders {
		s.orders[p.Orders[i].ID] = i
	}
	for v := range p.Vehicles {
		s.vehicles[p.Vehicles[v].ID] = v
		s.tours = append(s.tours, &tour{id: p.Vehicles[v].ID, vehicle: &p.Vehicles[v], pace: p.PaceOf(&p.Vehicles[v])})
	}
	s.freeze()
	for _, t := range s.tours {
		t.stays = s.stays(t)
	}
	s.spent = s.priceFrozen()
	s.warnings = slices.Concat(s.stopWarnings(), s.reportWarnings(), s.spent.doubts)
	s.Open = s.open()
	return s
}

// order returns nil for an order that is gone or whose facts cannot be used.
func (s *Split) order(id string) *model.Order {
	if i, ok := s.orders[id]; ok && s.problem.Orders[i].Rejected == nil {
		return &s.problem.Orders[i]
	}
	return nil
}

func (s *Split) exists(order string) bool {
	_, ok := s.orders[order]
	return ok
}

// timeOr reads an instant that may be absent.
func (s *Split) timeOr(i model.Instant, absent model.Time) model.Time {
	if i.Clock.IsZero() {
		return absent
	}
	return s.problem.Units.Time(i)
}
