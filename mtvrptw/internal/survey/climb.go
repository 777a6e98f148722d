package survey

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/mtvrptw/internal/cuts"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// start gives the root its first estimate. A capacity that matters shows at once.
func (s *Survey) start(ctx context.Context) error {
	for _, way := range firstWays {
		if err := s.climb(ctx, s.root, way); err != nil {
			return err
		}
		s.Surveyor.KeepLimits(s.root.ascent.Solution().Flow(), grossExcess, 1)
		s.root.ascent.Bar(s.Surveyor.Allows)
	}
	return nil
}

// ripen forbids what is wrong with a part's solution, and climbs again.
func (s *Survey) ripen(ctx context.Context, p *part) error {
	solution, before, limits := p.ascent.Solution(), p.estimate, 1
	if s.margin < secondLimitMargin {
		limits++
	}
	s.Surveyor.KeepLimits(solution.Flow(), slightExcess, limits)
	s.Surveyor.ForbidCycles(solution.Flow())
	p.ascent.TrimRows(s.unit * negligibleDual)
	p.ascent.AddRows(cuts.Sets(solution, int(s.Goal.Network.Nodes())/ordersPerCut+1, false))
	p.ascent.Bar(s.Surveyor.Allows)
	err := s.climb(ctx, p, ripeningWay)
	p.moved = math.Abs(p.estimate - before)
	return err
}

func (s *Survey) climb(ctx context.Context, p *part, way master.Stretch) error {
	for step := range way.Steps {
		if stride := s.unit * way.Stride(step); p.flaws[0] < rushFlaw && s.steps > 0 {
			p.duals = p.ascent.Rush(stride, rushSteps)
		} else {
			p.duals = p.ascent.Step(stride)
		}
		if err := s.skim(ctx, p, way.Effort); err != nil {
			return err
		}
	}
	s.settle(p, way.Last)
	return nil
}

// polish takes short steps, until the beams find no trip that is negative by more than a share of its duals.
func (s *Survey) polish(ctx context.Context, p *part, share float64) error {
	for step := 0; step < mostPolishing && slices.Max(p.flaws[:]) > share; step++ {
		p.duals = p.ascent.Step(s.unit * polishingStride)
		if err := s.skim(ctx, p, pricing.Thorough); err != nil {
			return err
		}
	}
	// More of it would not help these duals, whatever flaws they have left.
	clear(p.flaws[:])
	s.settle(p, polishingStride)
	return nil
}

func (s *Survey) skim(ctx context.Context, p *part, effort pricing.Effort) error {
	s.Crew.Yield()
	if s.steps++; s.steps%stepsPerTrim == 0 {
		p.ascent.Keep(columnsPerOrder * int(s.Goal.Network.Nodes()))
	}
	trips, err := s.Surveyor.Skim(ctx, p.ascent.ForPricing(p.duals), effort)
	p.add(trips)
	return err
}

// settle takes steps over the known trips alone, after which hardly any of them is negative, and sets the estimate.
func (s *Survey) settle(p *part, stride float64) {
	for range settlingSteps {
		p.duals = p.ascent.Step(s.unit * stride)
	}
	p.estimate, p.earned = p.ascent.Bound(p.duals, pricing.Offer{}), pricing.Tolerance
	for _, dual := range p.duals[:s.Goal.Network.Nodes()-1] {
		p.earned += math.Abs(dual)
	}
}
