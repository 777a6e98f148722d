package exact

import (
	"context"

	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/mtvrptw/internal/survey"
	"github.com/tripd/tripd/pricing"
)

// surveys reports whether the day has what the tree bounds badly or late: rules that it
// relaxes, or trips too many to list whose time has a price or whose orders are many.
func (c *Config) surveys(g *network.Network, pricer pricing.Pricer) bool {
	_, labelled := pricer.(*pricing.Labeller)
	return c.Features.has(Surveying) && (!g.Rules.Exact(rules.Repair) || labelled && (orders(g) > ManyOrders || g.TimeHasAPrice()))
}

func orders(g *network.Network) int { return int(g.Nodes()) - 1 }

// surveyAndSearch lets the trees follow the survey. On a small day either may be the one that
// gets far, so there they run side by side, and on a very small one the trees go first.
func (c *Config) surveyAndSearch(ctx context.Context, g *network.Network, pricer pricing.Pricer) error {
	switch n := orders(g); {
	case n <= veryFewOrders:
		if err := c.searchTrees(ctx, g, pricer); err != nil || c.finished(g) {
			return err
		}
		return c.survey(ctx, g)
	case n > FewOrders || n > MostForDayProofs && !g.Rules.Exact(rules.Repair) || c.Workers == 1:
		if err := c.survey(ctx, g); err != nil || c.finished(g) {
			return err
		}
		return c.searchTrees(ctx, g, pricer)
	}
	surveying, stop := context.WithCancel(ctx)
	defer stop()
	surveyed := make(chan error, 1)
	go func() { surveyed <- c.survey(surveying, g) }()
	err := c.searchTrees(ctx, g, pricer)
	if err != nil || c.finished(g) {
		stop()
	}
	if fault := <-surveyed; surveying.Err() == nil {
		return fault
	}
	return err
}

// finished reports whether nothing is left to prove.
func (c *Config) finished(g *network.Network) bool {
	best := c.Best.Best().Value
	s := c.Proof.Of(best)
	return g.RequireAll && s.NeverAll || s.LeastLeft && s.Bounded && s.Bound >= best.Cost
}

// surveyed is a survey, and the search that claims what it proves.
type surveyed struct {
	*survey.Survey
	search *search
}

func (c *Config) newSurvey(goal *master.Goal, l *pricing.Labeller) *surveyed {
	s := c.newSearch(goal)
	return &surveyed{survey.New(survey.Config{Goal: goal, Surveyor: l.Surveyor(), Plan: s.incumbentTrips(), Cutoff: s.cutoff, Crew: c.Crew}), s}
}

// survey bounds the cost and the priority left out by turns, until neither gains any more.
func (c *Config) survey(ctx context.Context, g *network.Network) error {
	if !c.Crew.Acquire(ctx) {
		return ctx.Err()
	}
	defer c.Crew.Release()
	defer c.Proof.surveying.Store(false)
	labeller := pricing.NewLabeller(g, c.limits(), c.Crew)
	// Even the first round takes seconds on a large day.
	if orders(g) > ManyOrders {
		if err := c.newSearch(master.NewGoal(g, master.LeastCost, c.mostLeft(g))).boundRoughly(ctx, labeller); err != nil {
			return err
		}
	}
	var ofCost, ofLeft *surveyed
	for !c.finished(g) {
		// A bound holds for plans that leave out less, too, so starting anew pays only for much less.
		left := c.mostLeft(g)
		if ofCost == nil || left < ofCost.Goal.MostLeft && (ofCost.Over() || left <= ofCost.Goal.MostLeft/2) {
			ofCost = c.newSurvey(master.NewGoal(g, master.LeastCost, left), labeller)
		}
		next := ofCost
		if left > c.Proof.leastLeft() {
			if ofLeft == nil {
				ofLeft = c.newSurvey(master.NewGoal(g, master.LeastLeft, left), labeller)
			}
			if !ofLeft.Over() && (ofCost.Over() || ofLeft.Rounds() < ofCost.Rounds()) {
				next = ofLeft
			}
		}
		if next.Over() || next.leavesLittle() {
			break
		}
		if err := next.round(ctx); err != nil {
			return err
		}
		c.Proof.surveying.Store(true)
	}
	return nil
}

// mostLeft is the priority that a plan may leave out: as much as the best does, or none if all must be served.
func (c *Config) mostLeft(g *network.Network) model.Priority {
	if g.RequireAll {
		return 0
	}
	return c.Best.Best().Left
}

func (s *surveyed) round(ctx context.Context) error {
	if err := s.Estimate(ctx); err != nil {
		return err
	}
	if suggest := s.search.SuggestFleet; suggest != nil && s.Goal.Objective == master.LeastCost && s.Rounds() > 0 {
		for _, fleet := range s.Fleets() {
			suggest(fleet)
		}
	}
	return s.Prove(ctx, func() { s.search.claim(s.Bound()) })
}

// leavesLittle reports whether the gap is one that the tree can close.
func (s *surveyed) leavesLittle() bool {
	return orders(s.Goal.Network) <= FewOrders && !s.search.relaxed() && s.Bound() > (1-treeGap)*s.search.cutoff()
}
