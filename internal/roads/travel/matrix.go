package travel

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/model"
)

// matrix is a day's travel matrix while it is being filled. Place 0 is the depot's.
type matrix struct {
	// spec is a copy, whose orders may be rejected or given another location.
	spec   *model.Spec
	places []place
	index  map[string]int
	travel *model.TravelSpec
	// known tells, row by row, a leg that cannot be driven from one not yet found.
	known []bool
	// noDistance counts the table's legs that have only a duration, and negative
	// the router's legs whose distance is below zero.
	noDistance, negative tally
	// engine is the router's name, once it has been asked.
	engine string
}

// place is one row and column of the matrix.
type place struct {
	// at is nil if nothing at the place has coordinates.
	at     *point
	orders []int
	// base is the id of a base at the place, if there is one.
	base string
	// listed is set if the table has a leg between this place and another.
	listed bool
	// rejected is set once the place's orders have been.
	rejected bool
}

// newMatrix lays out the places of the depot, the bases and every sound order, and
// fills in the table's legs. With a table a place is a location; without one it
// is a pair of coordinates, unless an order's setup asks which orders share one.
func newMatrix(spec *model.Spec, table *Table) (*matrix, error) {
	draft, err := draft(spec, table)
	if err != nil {
		return nil, err
	}
	m := &matrix{spec: spec, index: map[string]int{}, travel: &model.TravelSpec{}}
	byLocation := slices.ContainsFunc(draft.Orders, func(o model.Order) bool { return o.Setup > 0 })
	add := func(site *model.Site, id string, at *model.Position) *place {
		if table == nil && (!byLocation || site.Location == "") {
			site.Location = pointAt(at.X, at.Y).String()
		}
		return m.place(cmp.Or(site.Location, id), at)
	}
	add(&spec.Depot.Site, spec.Depot.ID, draft.Depot.Position)
	for i := range spec.Bases {
		add(&spec.Bases[i].Site, spec.Bases[i].ID, draft.Bases[i].Position).base = spec.Bases[i].ID
	}
	for i := range spec.Orders {
		order := &spec.Orders[i]
		if order.Rejected = draft.Orders[i].Rejected; order.Rejected == nil {
			p := add(&order.Site, order.ID, draft.Orders[i].Position)
			p.orders = append(p.orders, i)
		}
	}
	n := len(m.places)
	m.known = make([]bool, n*n)
	for i := range n {
		m.travel.Durations = append(m.travel.Durations, slices.Repeat(model.TravelRow{math.NaN()}, n))
		m.travel.Distances = append(m.travel.Distances, slices.Repeat(model.TravelRow{math.NaN()}, n))
		m.set(i, i, 0, 0)
	}
	if table != nil {
		err = m.copyTable(table)
	}
	return m, err
}

// draft converts the day without its real legs. That finds the bad orders, and
// any fault in the depot or the fleet, before the router is troubled.
func draft(spec *model.Spec, table *Table) (*model.Problem, error) {
	if table == nil {
		return spec.Problem()
	}
	anywhere := *spec
	anywhere.Orders = slices.Clone(spec.Orders)
	anywhere.Depot.Location, anywhere.Bases = "here", slices.Clone(spec.Bases)
	for i := range anywhere.Bases {
		anywhere.Bases[i].Location = "here"
	}
	for i := range anywhere.Orders {
		anywhere.Orders[i].Location = "here"
	}
	return anywhere.ProblemOn(model.Roads{Travel: model.NewMatrix(1), Locations: []string{"here"}})
}

// place finds or adds a location. Its coordinates are the first that it is given.
func (m *matrix) place(location string, at *model.Position) *place {
	i, known := m.index[location]
	if !known {
		i = len(m.places)
		m.index[location] = i
		m.places = append(m.places, place{})
		m.travel.Locations = append(m.travel.Locations, location)
	}
	p := &m.places[i]
	if p.at == nil && at != nil {
		p.at = new(pointAt(at.X, at.Y))
	}
	return p
}

func (m *matrix) set(from, to int, seconds, metres float64) {
	m.travel.Durations[from][to], m.travel.Distances[from][to] = seconds, metres
	m.known[from*len(m.places)+to] = true
}

// gaps yields the legs that are not yet found, between places that still matter.
func (m *matrix) gaps(yield func(from, to int) bool) {
	n := len(m.places)
	for from := range n {
		for to, known := range m.known[from*n : (from+1)*n] {
			if !known && !m.places[from].rejected && !m.places[to].rejected && !yield(from, to) {
				return
			}
		}
	}
}

func (m *matrix) copyTable(table *Table) error {
	placeOf := slices.Repeat([]int{-1}, len(table.locations))
	for location, i := range m.index {
		if n, listed := table.locations[location]; listed {
			placeOf[n] = i
		}
	}
	for _, r := range table.rows {
		from, to := placeOf[r.from], placeOf[r.to]
		if from < 0 || to < 0 {
			continue
		}
		if r.seconds < 0 || r.metres < 0 {
			return &model.InputError{
				Where: "travel " + m.leg(from, to), Field: "duration_s and distance_m", Value: fmt.Sprint(r.seconds, " and ", r.metres),
				Cause: "must not be negative; a NULL duration_s cannot be driven",
			}
		}
		m.set(from, to, r.seconds, r.metres)
		if from != to {
			m.places[from].listed, m.places[to].listed = true, true
			if !math.IsNaN(r.seconds) && math.IsNaN(r.metres) {
				m.noDistance.add(from, to)
			}
		}
	}
	return nil
}
