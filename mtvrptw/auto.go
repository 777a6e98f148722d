package mtvrptw

import (
	"context"
	"math"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/mtvrptw/internal/exact"
)

// together shares the threads between the two searches. The heuristic opens, so
// that there is a plan at once and a cost to prune against. The exact search goes
// on for as long as a proof is in sight, and the heuristic takes what is left.
func (r *run) together(ctx context.Context) error {
	if err := r.burst(ctx, r.heuristic, min(r.firstBurst(), openingIterations)); err != nil {
		return err
	}
	proving, stopProving := context.WithCancel(ctx)
	defer stopProving()
	deadline, timed := ctx.Deadline()
	if timed {
		go r.govern(proving, stopProving, deadline)
	}
	if timed && r.large() && r.Threads > 1 {
		return r.sideBySide(ctx, proving)
	}
	var group errgroup.Group
	group.Go(func() error {
		defer stopProving()
		return r.prove(proving, r.Threads)
	})
	group.Go(func() error {
		defer stopProving()
		return r.alternate(proving)
	})
	if err := group.Wait(); err != nil || r.settled() {
		return err
	}
	return r.anneal(ctx, r.heuristic, r.Threads)
}

// large reports whether the day has too many orders for a proof to be likely.
func (r *run) large() bool {
	if r.in.TimeHasAPrice() || !r.in.Rules.Exact(rules.Repair) {
		return r.in.Nodes()-1 > exact.FewOrders
	}
	return r.in.Nodes()-1 > exact.ManyOrders
}

// sideBySide suits a large day, where one long cooling beats many short ones: it
// has half of the threads from the start, and the rest once the exact search stops.
func (r *run) sideBySide(ctx, proving context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	provers := r.Threads / 2
	var group errgroup.Group
	group.Go(func() error {
		defer stop()
		return r.anneal(ctx, r.heuristic, r.Threads-provers)
	})
	group.Go(func() error {
		err := r.prove(proving, provers)
		if err != nil || r.settled() {
			stop()
			return err
		}
		return r.anneal(ctx, r.heuristic.Fork(), provers)
	})
	return group.Wait()
}

// alternate runs ever longer bursts of the heuristic, and rests after each so as
// to leave most of the time to the exact search. It rests less while plans still
// improve, or a proof is far off.
func (r *run) alternate(ctx context.Context) error {
	for iterations := 8 * r.firstBurst(); ctx.Err() == nil; iterations += iterations / 2 {
		began, before := time.Now(), r.best.Best()
		if err := r.burst(ctx, r.heuristic, iterations); err != nil {
			return err
		}
		rest := longRest
		gap, spent := r.claimsFor(r.best.Best()).gap, time.Since(r.began)
		farOff := gap != nil && *gap > nearGap && spent > time.Second && (spent < smallDaySettled || !r.in.TimeHasAPrice())
		if r.best.Best() != before || farOff {
			rest = shortRest
		}
		select {
		case <-ctx.Done():
		case <-time.After(time.Since(began) * time.Duration(rest)):
		}
	}
	return nil
}

// govern stops the exact search once the gap is too wide for the time left.
func (r *run) govern(ctx context.Context, stop func(), deadline time.Time) {
	ticker := time.NewTicker(max(time.Millisecond, deadline.Sub(r.began)/judgements))
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case now := <-ticker.C:
			if r.hopeless(float64(now.Sub(r.began)) / float64(deadline.Sub(r.began))) {
				stop()
			}
		}
	}
}

// hopeless judges the exact search when the given share of the time is spent.
func (r *run) hopeless(spent float64) bool {
	gap := math.Inf(1)
	if c := r.claimsFor(r.best.Best()); c.gap != nil {
		gap = *c.gap
	}
	relaxed := r.in.Nodes()-1 > exact.MostForDayProofs && !r.in.Rules.Exact(rules.Repair)
	switch large := r.large(); {
	case large && math.IsInf(gap, 1):
		// To serve one more order is worth more than to know that no more can be.
		return spent > usualPatience
	case r.proof.Surveying() && (gap > fairGap || !large):
		return false
	case large && gap < roughGap:
		return spent > shortPatience && gap > nearGap/2
	case !large && !relaxed && r.in.TimeHasAPrice():
		// The heuristic has long found what it can on so small a day.
		return false
	case relaxed && gap < roughGap:
		return spent > shortPatience && gap > 2*nearGap
	}
	return spent > usualPatience && gap > 2*nearGap
}
