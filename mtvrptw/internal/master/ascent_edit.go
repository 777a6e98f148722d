package master

import (
	"math"
	"slices"

	"github.com/tripd/tripd/pricing"
)

// NewAscent starts at the root, with further rows.
func (g *Goal) NewAscent(rows []Row, plan []pricing.Trip) *Ascent {
	root := newProgramme(g, g.Root().state)
	for _, row := range rows {
		root.rows = append(root.rows, &row)
	}
	return root.NewAscent(plan)
}

// Clone returns an ascent that goes on from here on its own.
func (a *Ascent) Clone() *Ascent {
	b := &Ascent{
		Programme: newProgramme(a.goal, a.clone()), duals: slices.Clone(a.duals), centre: slices.Clone(a.centre), activity: slices.Clone(a.activity),
		slack: slices.Clone(a.slack), softness: slices.Clone(a.softness), coordinates: slices.Clone(a.coordinates), safe: a.safe,
	}
	// The two share the entries, so neither may append to them in place.
	for j := range a.coordinates {
		a.coordinates[j].entries = slices.Clip(a.coordinates[j].entries)
		b.coordinates[j].entries = a.coordinates[j].entries
	}
	return b
}

// AddRows adds constraints, with duals of 0.
func (a *Ascent) AddRows(rows []Row) {
	first := len(a.rows)
	for _, row := range rows {
		a.rows, a.softness = append(a.rows, &row), append(a.softness, softness(&row))
		a.duals, a.centre, a.activity, a.slack = append(a.duals, 0), append(a.centre, 0), append(a.activity, 0), append(a.slack, 0)
	}
	for j := range a.coordinates {
		c, source := &a.coordinates[j], column{Trip: a.coordinates[j].trip}
		if j < len(a.ranges) {
			source = column{kind: variableColumn, variable: int32(j)}
		}
		a.enter(c, &source, first)
	}
}

// TrimRows deletes the cuts whose duals have died away.
func (a *Ascent) TrimRows(negligible float64) {
	position, kept := make([]int, len(a.rows)), 0
	for i, row := range a.rows {
		if position[i] = -1; row.Lasting || a.duals[i] != 0 && math.Abs(a.centre[i]) > negligible {
			a.rows[kept], a.duals[kept], a.centre[kept], a.activity[kept], a.softness[kept] = row, a.duals[i], a.centre[i], a.activity[i], a.softness[i]
			position[i], kept = kept, kept+1
		}
	}
	if kept == len(a.rows) {
		return
	}
	a.last = nil
	a.rows, a.duals, a.centre, a.activity, a.slack, a.softness = a.rows[:kept], a.duals[:kept], a.centre[:kept], a.activity[:kept], a.slack[:kept], a.softness[:kept]
	for j := range a.coordinates {
		entries := make([]entry, 0, len(a.coordinates[j].entries))
		for _, e := range a.coordinates[j].entries {
			if position[e.row] >= 0 {
				entries = append(entries, entry{position[e.row], e.value})
			}
		}
		a.coordinates[j].entries = entries
	}
}

// Limit narrows the range of a variable.
func (a *Ascent) Limit(v Variable, r Range) {
	c := &a.coordinates[v]
	a.ranges[v], c.lo, c.hi = r, float64(r.Lo), float64(r.Hi)
	a.set(c, max(c.lo, min(c.value, c.hi)))
}

// Bar forgets each trip whose route is not allowed, and reports whether there was one.
func (a *Ascent) Bar(allows func(*pricing.Route) bool) bool {
	before := len(a.coordinates)
	a.coordinates = slices.DeleteFunc(a.coordinates, func(c coordinate) bool {
		if c.trip.Route == nil || allows(c.trip.Route) {
			return false
		}
		a.set(&c, 0)
		return true
	})
	return len(a.coordinates) < before
}

func (a *Ascent) set(c *coordinate, value float64) {
	for _, e := range c.entries {
		a.activity[e.row] += (value - c.value) * e.value
	}
	c.value = value
}

// Solution returns the values of the last step, which keep the rows only roughly. A route
// comes once for each of its starts.
func (a *Ascent) Solution() *Solution {
	s := &Solution{Goal: a.goal, Network: a.goal.Network, Ranges: slices.Clone(a.ranges)}
	for j, c := range a.coordinates {
		if j < len(a.ranges) {
			s.Values = append(s.Values, c.value)
		} else if c.value > Epsilon {
			s.Trips = append(s.Trips, Share{c.trip, c.value})
		}
	}
	s.Routes = s.Trips
	return s
}
