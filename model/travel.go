package model

import "math"

// Place numbers a location of a [Travel], from 0. Orders may share one.
type Place int32

// Leg is the drive from one place to another.
type Leg struct {
	Duration Time
	Distance Distance
}

// NoRoad returns the leg that cannot be driven.
func NoRoad() Leg { return Leg{Duration: Unlimited} }

// Drivable reports whether the leg exists.
func (l Leg) Drivable() bool { return l.Duration < Unlimited }

// Travel gives the legs between places. Legs are directed and may break the
// triangle inequality. Leg must be safe to call from several goroutines.
type Travel interface {
	Leg(from, to Place) Leg
}

// Matrix is a [Travel] that stores every leg.
type Matrix struct {
	places int
	// Road legs fit in 32 bits, which halves a large matrix. The first leg that
	// does not fit moves them all to wide.
	narrow []narrowLeg
	wide   []Leg
}

// narrowLeg stores the duration plus one, so that its zero value is no road.
type narrowLeg struct{ durationPlusOne, distance uint32 }

// NewMatrix returns a matrix in which staying at a place is free and no other
// leg can be driven yet.
func NewMatrix(places int) *Matrix {
	m := &Matrix{places: places, narrow: make([]narrowLeg, places*places)}
	for p := range Place(places) {
		m.Set(p, p, Leg{})
	}
	return m
}

// Leg implements [Travel].
func (m *Matrix) Leg(from, to Place) Leg {
	at := int(from)*m.places + int(to)
	if m.wide != nil {
		return m.wide[at]
	}
	return m.narrow[at].widen()
}

// Set stores a leg, whose duration and distance must not be negative.
func (m *Matrix) Set(from, to Place, leg Leg) {
	at := int(from)*m.places + int(to)
	switch {
	case m.wide != nil:
		m.wide[at] = leg
	case !leg.Drivable():
		m.narrow[at] = narrowLeg{}
	case leg.Duration < math.MaxUint32 && leg.Distance <= math.MaxUint32:
		m.narrow[at] = narrowLeg{uint32(leg.Duration) + 1, uint32(leg.Distance)}
	default:
		m.wide = make([]Leg, len(m.narrow))
		for i, n := range m.narrow {
			m.wide[i] = n.widen()
		}
		m.wide[at], m.narrow = leg, nil
	}
}

func (n narrowLeg) widen() Leg {
	if n.durationPlusOne == 0 {
		return NoRoad()
	}
	return Leg{Time(n.durationPlusOne - 1), Distance(n.distance)}
}
