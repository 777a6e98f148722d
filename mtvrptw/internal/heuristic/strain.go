package heuristic

import (
	"math"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Where vehicles are full or days are packed, the plans that keep every rule lie far
// apart. So a cooling may bend two rules, at a price. Such a plan is never offered.

// A strain is how far one rule is bent, and by how many trips or days.
type strain struct{ amount, count int64 }

// strains holds one for each rule that may bend.
type strains struct {
	// overload is what trips carry beyond their capacity. See [problem.heft].
	overload strain
	// overlap is the time that days lack for their trips: each trip keeps its own
	// windows, but may start before the last is back, or lie outside the shift.
	overlap strain
}

func (s *strains) none() bool { return s.overload.count == 0 && s.overlap.count == 0 }

// note counts a trip or a day, if it bends the rule.
func (s *strain) note(amount int64) {
	if amount > 0 {
		s.amount, s.count = s.amount+amount, s.count+1
	}
}

// replace puts one part of the sum in place of another.
func (s *strain) replace(was, now strain) {
	s.amount, s.count = s.amount+now.amount-was.amount, s.count+now.count-was.count
}

// A tariff holds the price of one step of each strain. It is infinite where none is allowed.
type tariff struct{ overload, overlap float64 }

func strict() tariff { return tariff{math.Inf(1), math.Inf(1)} }

func (t tariff) of(s *strains) float64 {
	return charge(t.overload, s.overload.amount) + charge(t.overlap, s.overlap.amount)
}

// charge does not multiply an infinite price by 0.
func charge(price float64, amount int64) float64 {
	if amount <= 0 {
		return 0
	}
	return price * float64(amount)
}

// steer returns the next price of a strain that so many trips or days should have.
func (s strain) steer(price, least, target, step float64) float64 {
	price *= 1 + step*min(2, float64(s.count)/target-1)
	return min(max(price, least), math.MaxFloat32)
}

// meanHeft is the heft of an order of mean size, in any unit.
const meanHeft = 1024

// heft makes the excess loads of different units comparable.
func (p *problem) heft(unit int, excess model.Load) int64 {
	if excess <= 0 {
		return 0
	}
	return 1 + int64(min(p.hefts[unit]*float64(excess), 1<<40))
}

// overlapOf returns the time that a trip lacks between two others.
func overlapOf(t segment.Timing, from, until model.Time) model.Time {
	return max(0, from-t.Latest) + max(0, min(max(from, t.Earliest), t.Latest)+t.Duration-until)
}

// addedOverlap is what d's overlap grows by with a trip in place of those from one
// position up to another.
func (d *day) addedOverlap(from, to int, t segment.Timing) model.Time {
	a, b := &d.slots[from], &d.slots[to]
	return a.lackBefore + overlapOf(t, a.Open, b.Close) + b.lackAfter - model.Time(d.strains.overlap.amount)
}
