// Package survey bounds a goal where the tree would take too long over its first node, or would
// relax too much: on a working day, and on a large one.
//
// It goes in rounds. Each estimates the LP's value with beams, in a few parts that differ in the
// vehicles and trips that they use. It then proves a little less than that: the orders' duals
// are lowered by a margin, so that nearly every path is hopeless early on, and an exact pricing
// shows that no trip is negative. Each round has more parts and a smaller margin than the last.
package survey

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/mtvrptw/internal/cuts"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Config sets a survey up.
type Config struct {
	Goal     *master.Goal
	Surveyor *pricing.Surveyor
	// Plan holds the trips of a plan to start from, if any.
	Plan []pricing.Trip
	// Cutoff returns the bound above which a part holds no better plan than the best.
	Cutoff func() float64
	Crew   *crew.Crew
}

// Survey is for one goroutine, which holds a seat of the crew.
type Survey struct {
	Config
	root *part
	// unit is a typical order's dual.
	unit float64
	// margin is a share of the orders' duals.
	margin                           float64
	rounds, steps, overflows, stalls int
	over                             bool
}

// New returns a survey that has proven nothing yet.
func New(c Config) *Survey {
	root := &part{ascent: c.Goal.NewAscent(firstRows(c.Goal.Network), c.Plan), bound: math.Inf(-1), moved: math.Inf(1)}
	return &Survey{Config: c, root: root, unit: c.Goal.MeanDual(c.Plan), margin: firstMargin}
}

// firstRows returns the intervals, and the rows that let each vehicle have one first and one last trip.
func firstRows(g *network.Network) []master.Row {
	rows := cuts.Grid(g.Instance, max(fewestIntervals, min(intervals, mostIntervalRows/max(1, len(g.Types)))))
	for i := range rows {
		if busy, ok := rows[i].Measure.(pricing.Busy); ok {
			rows[i].Measure = pricing.Held(busy)
		}
	}
	for f := range instance.TypeID(len(g.Types)) {
		for _, ends := range []instance.Ends{{Preloaded: g.Types[f].Preloaded}, {Open: g.Types[f].OpenEnd}} {
			if ends != (instance.Ends{}) {
				rows = append(rows, master.PerVehicle(pricing.Spared{Type: f, Ends: ends}, f, 1))
			}
		}
	}
	for i := range rows {
		rows[i].Lasting = true
	}
	return rows
}

// Bound is what is proven so far of every plan that the goal admits, in the LP's units.
func (s *Survey) Bound() float64 { return s.root.bound }

// Rounds counts the rounds that have ended.
func (s *Survey) Rounds() int { return s.rounds }

// Over reports that more rounds would gain next to nothing.
func (s *Survey) Over() bool { return s.over }

// Estimate is the first half of a round. It raises the lowest estimate by cuts and splits.
func (s *Survey) Estimate(ctx context.Context) error {
	if s.rounds == 0 {
		return s.start(ctx)
	}
	splits := min(1<<min(s.rounds-1, mostSplits), mostSplits)
	for ripenings := ripeningsPerSplit * (splits + 1); ripenings > 0; {
		switch p := s.root.lowest(); {
		case s.target(p) > s.Cutoff():
			return nil
		case p.moved > max(s.margin*ripeShare, leastMargin/2)*p.earned:
			if err := s.ripen(ctx, p); err != nil {
				return err
			}
			ripenings--
		case splits == 0 || !p.split(s.margin < tripsMargin):
			return nil
		default:
			splits--
		}
	}
	return nil
}

// target is what a round sets out to prove, given the lowest part.
func (s *Survey) target(lowest *part) float64 { return lowest.estimate - s.margin*lowest.earned }

// Prove is the second half of a round. It calls raised whenever the bound may have risen.
func (s *Survey) Prove(ctx context.Context, raised func()) error {
	before := s.root.bound
	var polished *part
	for tries := triesPerPart * len(s.root.leaves()); tries > 0 && !s.over; {
		lowest := s.root.lowest()
		target := s.target(lowest)
		p := s.root.unproven(min(target, s.Cutoff()), lowest.estimate-(lowest.estimate-target)*wholeShare)
		if p == nil {
			break
		}
		// Polishing moves the estimates, so that another part may be next.
		if share := p.shareAbove(target) * flawShare; p != polished && slices.Max(p.flaws[:]) > share {
			if err := s.polish(ctx, p, share); err != nil {
				return err
			}
			polished = p
			continue
		}
		if err := s.provePart(ctx, p, target); err != nil {
			return err
		}
		raised()
		polished, tries = nil, tries-1
	}
	s.endRound(before)
	return nil
}

// provePart lowers a part's duals until they promise just above the target, and prices exactly.
// What that proves does not rest on the estimate: [master.Programme.Bound] holds for any duals.
func (s *Survey) provePart(ctx context.Context, p *part, target float64) error {
	s.Crew.Yield()
	duals, share := slices.Clone(p.duals), p.shareAbove(target)*(1-spareShare)
	for order := range s.Goal.Network.Nodes() - 1 {
		duals[order] -= share * math.Abs(duals[order])
	}
	perTrip := (p.estimate - target) / max(1, p.ascent.Solution().Sum(pricing.Trips{Fleet: pricing.EveryType}))
	outcome, err := s.Surveyor.Prove(ctx, p.ascent.ForPricing(duals), perTrip*flawShare)
	if err != nil {
		return err
	}
	if bound := p.ascent.Bound(duals, outcome.Offer); outcome.Proven && bound > p.bound {
		p.bound = bound
		s.root.shareBounds()
	}
	if outcome.Overflowed {
		s.margin, s.overflows = s.margin*wider, s.overflows+1
		s.over = s.margin > 1 || s.overflows > mostOverflows
	}
	for _, q := range s.root.leaves() {
		if q != p {
			q.ascent.Add(outcome.Trips)
		}
	}
	if p.add(outcome.Trips); p.bound <= target && len(outcome.Trips) > 0 {
		p.flaws[0] = math.Inf(1)
	}
	return nil
}

// endRound narrows the margin. One far below the gap is worth less than the splits that its
// proofs would crowd out.
func (s *Survey) endRound(boundBefore float64) {
	lowest := s.root.lowest()
	gap := min(s.Cutoff()-lowest.estimate, widestGap*lowest.earned)
	least := max(leastMargin, marginPerGap*gap/lowest.earned)
	if s.rounds, s.stalls = s.rounds+1, s.stalls+1; s.margin > least || s.root.bound-boundBefore > stall*max(gap, leastMargin*lowest.earned) {
		s.stalls = 0
	}
	s.over = s.over || s.root.bound > s.Cutoff() || s.stalls >= mostStalls
	step := narrower
	if s.overflows > 0 {
		step = slightlyNarrower
	}
	s.margin = max(s.margin*step, min(s.margin, least))
}

// Fleets returns the vehicles of each type that the lowest parts use, the lowest first, as far
// as those leave room for a clearly better plan.
func (s *Survey) Fleets() (fleets [][]int) {
	for _, p := range s.root.leaves() {
		if len(fleets) == mostFleets || p.estimate+clearlyBetter*p.earned > s.Cutoff() {
			break
		}
		solution, fleet := p.ascent.Solution(), make([]int, len(s.Goal.Network.Types))
		for f := range fleet {
			fleet[f] = int(math.Ceil(solution.Vehicles(instance.TypeID(f)) - spareVehicle))
		}
		if !slices.ContainsFunc(fleets, func(known []int) bool { return slices.Equal(known, fleet) }) {
			fleets = append(fleets, fleet)
		}
	}
	return fleets
}
