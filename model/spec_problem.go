package model

import (
	"fmt"
	"slices"
)

// Problem converts the day to integers. Its legs come from s.Travel, or without
// that from the default [Estimate].
//
// An order at fault is kept as a rejected one, and the day can still be planned.
// Any other fault is an [InputError].
func (s *Spec) Problem() (*Problem, error) { return s.ProblemWith(Estimate{}) }

// ProblemWith is [Spec.Problem] with another estimate for a day without s.Travel.
func (s *Spec) ProblemWith(e Estimate) (*Problem, error) {
	if s.Travel == nil {
		return s.convert(e.place)
	}
	roads, err := s.Travel.roads()
	if err != nil {
		return nil, err
	}
	p, err := s.ProblemOn(roads)
	if err == nil {
		p.Warnings = append(p.Warnings, s.Travel.roundOffWarnings()...)
	}
	return p, err
}

// ProblemOn is [Spec.Problem] on the given roads, whatever s.Travel holds.
func (s *Spec) ProblemOn(r Roads) (*Problem, error) { return s.convert(r.place) }

// placer gives p its Travel, its DistanceScale and the Place of its depot, its
// bases and each order, or rejects that order. No leg is longer than what it returns.
type placer func(s *Spec, p *Problem) (longest Distance, err error)

func (s *Spec) convert(place placer) (*Problem, error) {
	calendar, err := NewCalendar(s.Date, s.Timezone)
	if err != nil {
		return nil, err
	}
	if err := s.ValidateIDs(); err != nil {
		return nil, err
	}
	p := &Problem{Date: s.Date, RequireAll: s.RequireAll, Units: Units{Zone: calendar.zone, TimeScale: 1}}
	if err := s.readDepotAndFleet(p, calendar); err != nil {
		return nil, err
	}
	s.readOrders(p, calendar)
	p.Warnings = slices.Concat(calendar.warnings, p.Warnings)
	longest, err := place(s, p)
	if err != nil {
		return nil, err
	}
	s.setMaxDistances(p)
	if err := s.setLoads(p); err != nil {
		return nil, err
	}
	if err := s.setPrices(p, longest); err != nil {
		return nil, err
	}
	return p, nil
}

// ValidateIDs returns an [InputError] unless the orders, the vehicles and the bases
// are within their limits in number, and each has an id of its own.
func (s *Spec) ValidateIDs() error {
	if err := distinct("vehicles", len(s.Vehicles), MaxVehicles, func(i int) string { return s.Vehicles[i].ID }); err != nil {
		return err
	}
	if err := distinct("bases", len(s.Bases), MaxBases, func(i int) string { return s.Bases[i].ID }); err != nil {
		return err
	}
	return distinct("orders", len(s.Orders), MaxOrders, func(i int) string { return s.Orders[i].ID })
}

func distinct(list string, count, limit int, id func(int) string) error {
	if count > limit {
		return &InputError{Field: list, Cause: fmt.Sprintf("has %d entries; the limit is %d", count, limit)}
	}
	first := make(map[string]int, count)
	for i := range count {
		fault := &InputError{Field: "id", Cause: "is required"}
		if earlier, taken := first[id(i)]; taken {
			fault.Value, fault.Cause = quote(id(i)), fmt.Sprintf("is a duplicate of %s[%d]", list, earlier)
		} else if id(i) != "" {
			first[id(i)] = i
			continue
		}
		fault.Where = fmt.Sprintf("%s[%d]", list, i)
		return fault
	}
	return nil
}

func (s *Spec) readDepotAndFleet(p *Problem, c *Calendar) error {
	f := fields{calendar: c}
	if p.MaxTrip = f.limit("max_trip", s.MaxTrip); f.fault != nil {
		return f.fault
	}
	if p.Depot = s.Depot.read(&f); f.fault != nil {
		return f.err("depot", s.Depot.ID)
	}
	if p.Traffic = s.readTraffic(&f, p.Depot.Hours); f.fault != nil {
		return f.fault
	}
	if err := s.readBases(p, c); err != nil {
		return err
	}
	for i := range s.Vehicles {
		v := s.Vehicles[i].read(&f, p.Depot.Hours)
		if p.house(&f, &v); f.fault != nil {
			return f.err("vehicle", v.ID)
		}
		p.Vehicles = append(p.Vehicles, v)
	}
	return nil
}

func (s *Spec) readOrders(p *Problem, c *Calendar) {
	p.Orders = make([]Order, len(s.Orders))
	for i := range s.Orders {
		f, o := fields{calendar: c}, &p.Orders[i]
		*o = s.Orders[i].read(&f, p.Depot.Hours)
		if o.Rejected = s.Orders[i].Rejected; f.fault != nil {
			o.Position = nil
			o.reject(f.fault)
		}
	}
}

// reject marks the order as invalid, unless it is rejected already.
func (o *Order) reject(fault *InputError) {
	if o.Rejected == nil {
		o.Rejected = &Rejection{Reason: ReasonInvalid, Detail: fault.Error()}
	}
}
