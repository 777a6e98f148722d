package survey

import (
	"cmp"
	"math"
	"slices"

	"github.com/tripd/tripd/mtvrptw/internal/branching"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// part is the plans that use certain numbers of vehicles and trips.
type part struct {
	ascent *master.Ascent
	duals  master.Duals
	// estimate is what the duals would prove if the beams had missed no trip. The bound is proven.
	estimate, bound float64
	// earned adds up the sizes of the orders' duals.
	earned float64
	// moved is how far the last cuts and steps moved the estimate.
	moved float64
	// flaws holds, for the last few pricings, the greatest share of a trip's duals by which it was negative.
	flaws [4]float64
	// halves are nil, or together hold all its plans.
	halves []*part
}

// split divides the part on a number that its solution has fractional, and reports whether there was one.
func (p *part) split(onTrips bool) bool {
	split := branching.OnCounts(p.ascent.Solution(), onTrips)
	if split == nil {
		return false
	}
	var halves []*part
	for _, decision := range split {
		half := *p
		half.ascent, half.moved = p.ascent.Clone(), math.Inf(1)
		decision.Apply(half.ascent)
		half.duals = append(slices.Clip(p.duals), make(master.Duals, len(half.ascent.Rows())-len(p.duals))...)
		halves = append(halves, &half)
	}
	p.halves = halves
	return true
}

// leaves returns the undivided parts, the lowest first.
func (p *part) leaves() []*part {
	if p.halves == nil {
		return []*part{p}
	}
	leaves := append(p.halves[0].leaves(), p.halves[1].leaves()...)
	slices.SortStableFunc(leaves, func(a, b *part) int { return cmp.Compare(max(a.estimate, a.bound), max(b.estimate, b.bound)) })
	return leaves
}

func (p *part) lowest() *part { return p.leaves()[0] }

// shareBounds passes each bound down to the halves, and the lesser of theirs up.
func (p *part) shareBounds() {
	if p.halves == nil {
		return
	}
	for _, half := range p.halves {
		half.bound = max(half.bound, p.bound)
		half.shareBounds()
	}
	p.bound = min(p.halves[0].bound, p.halves[1].bound)
}

// unproven returns a part whose bound is not above the target, or nil. One proof for a whole
// saves one for each half, so it takes a divided part if its estimate is good enough.
func (p *part) unproven(target, goodEnough float64) *part {
	switch {
	case p.bound > target:
		return nil
	case p.halves == nil || p.estimate >= goodEnough && max(p.halves[0].bound, p.halves[1].bound) <= target:
		return p
	}
	first, second := p.halves[0], p.halves[1]
	if second.lowest().estimate < first.lowest().estimate {
		first, second = second, first
	}
	return cmp.Or(first.unproven(target, goodEnough), second.unproven(target, goodEnough))
}

// shareAbove is the share of the orders' duals by which the estimate is above a target.
func (p *part) shareAbove(target float64) float64 {
	return max(0, min((p.estimate-target)/p.earned, 1))
}

// add makes trips known, and notes the worst flaw that they show in the duals.
func (p *part) add(trips []pricing.Trip) {
	copy(p.flaws[1:], p.flaws[:])
	p.flaws[0] = 0
	for _, trip := range trips {
		earned := pricing.Tolerance
		for _, stop := range trip.Stops {
			earned += math.Abs(p.duals[stop-1])
		}
		p.flaws[0] = max(p.flaws[0], -p.ascent.ReducedCost(p.duals, trip)/earned)
	}
	p.ascent.Add(trips)
}
