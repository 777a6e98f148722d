package model

import (
	"cmp"
	"fmt"
	"math"

	"github.com/tripd/tripd/internal/text/decimal"
)

// finestDistanceScale keeps millimetres.
const finestDistanceScale = 1000

// Roads is a [Travel] in seconds whose places have names.
type Roads struct {
	Travel Travel
	// Locations names the places in order. A depot, a base or an order is at the
	// place that its Location names, or else its ID.
	Locations []string
	// DistanceScale is the number of steps in a metre, up to 1000. Zero means 1.
	DistanceScale int64
}

func (r Roads) place(s *Spec, p *Problem) (Distance, error) {
	places := make(map[string]Place, len(r.Locations))
	for i, name := range r.Locations {
		if _, taken := places[name]; taken {
			return 0, &InputError{Where: "travel", Field: "locations", Value: quote(name), Cause: "appears twice"}
		}
		places[name] = Place(i)
	}
	find := func(site Site, id string) (Place, *InputError) {
		name := cmp.Or(site.Location, id)
		if place, ok := places[name]; ok {
			return place, nil
		}
		return 0, &InputError{Field: "location", Value: quote(name), Cause: "is not among travel.locations"}
	}
	var f fields
	if p.Depot.Place, f.fault = find(s.Depot.Site, s.Depot.ID); f.fault != nil {
		return 0, f.err("depot", s.Depot.ID)
	}
	for i := range p.Bases {
		if p.Bases[i].Place, f.fault = find(s.Bases[i].Site, s.Bases[i].ID); f.fault != nil {
			return 0, f.err("base", s.Bases[i].ID)
		}
	}
	for i := range p.Orders {
		o := &p.Orders[i]
		if o.Place, f.fault = find(s.Orders[i].Site, o.ID); f.fault != nil {
			o.reject(f.fault)
		}
	}
	p.Travel, p.Units.DistanceScale = r.Travel, cmp.Or(r.DistanceScale, 1)
	return r.longest(), nil
}

func (r Roads) longest() Distance {
	var longest Distance
	for from := range Place(len(r.Locations)) {
		for to := range Place(len(r.Locations)) {
			longest = max(longest, r.Travel.Leg(from, to).Distance)
		}
	}
	return longest
}

// roads converts the matrix. A leg that lacks either figure cannot be driven,
// except that staying at a place needs no distance.
func (t *TravelSpec) roads() (Roads, error) {
	if err := t.vet("durations", t.Durations, leastSeconds, maxSeconds); err != nil {
		return Roads{}, err
	}
	if err := t.vet("distances", t.Distances, leastMetres, maxMetres); err != nil {
		return Roads{}, err
	}
	scale := int64(1)
	for _, row := range t.Distances {
		for _, metres := range row {
			if metres > 0 {
				scale = decimal.Refine(scale, metres, finestDistanceScale)
			}
		}
	}
	m := NewMatrix(len(t.Locations))
	for from, row := range t.Durations {
		for to, seconds := range row {
			metres, leg := t.Distances[from][to], NoRoad()
			if from == to && math.IsNaN(metres) {
				metres = 0
			}
			if !math.IsNaN(seconds + metres) {
				leg = Leg{Duration: Time(math.Ceil(max(seconds, 0))), Distance: Distance(decimal.Nearest(max(metres, 0), scale))}
			}
			m.Set(Place(from), Place(to), leg)
		}
	}
	return Roads{Travel: m, Locations: t.Locations, DistanceScale: scale}, nil
}

func (t *TravelSpec) vet(field string, rows []TravelRow, least, most float64) error {
	n := len(t.Locations)
	if len(rows) != n {
		return &InputError{Where: "travel", Field: field, Cause: fmt.Sprintf("has %d rows for %d locations", len(rows), n)}
	}
	for from, row := range rows {
		if len(row) != n {
			return &InputError{Where: "travel", Field: fmt.Sprintf("%s[%d]", field, from), Cause: fmt.Sprintf("has %d entries for %d locations", len(row), n)}
		}
		for to, x := range row {
			if x < 0 && !isRoundOff(x, least) || x > most {
				return &InputError{
					Where: "travel", Field: fmt.Sprintf("%s[%d][%d]", field, from, to), Value: decimal.Format(x),
					Cause: fmt.Sprintf("the leg from %s to %s must not be negative or above %g; write null if it cannot be driven", quote(t.Locations[from]), quote(t.Locations[to]), most),
				}
			}
		}
	}
	return nil
}
