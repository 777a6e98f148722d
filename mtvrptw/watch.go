package mtvrptw

import (
	"context"
	"time"

	"github.com/tripd/tripd/internal/solver/instance"
)

// watch tells the caller how the search stands, and stops the search once it is
// settled. The callbacks run here, so a slow one never holds a search up.
func (r *run) watch(ctx context.Context, stop func()) error {
	const glance, betweenReports = 20 * time.Millisecond, 250 * time.Millisecond
	ticker := time.NewTicker(glance)
	defer ticker.Stop()
	var told *instance.Solution
	var progressDue, planDue time.Time
	for improved := r.improved; ; {
		select {
		case <-ctx.Done():
			return nil
		case <-improved:
		case <-ticker.C:
		}
		if r.settled() {
			stop()
		}
		best, now := r.best.Best(), time.Now()
		if r.Progress != nil && now.After(progressDue) {
			r.Progress(r.progress(best))
			progressDue = now.Add(betweenReports)
		}
		if r.Improved != nil && best != told && now.After(planDue) && best.Served() > 0 && r.claimsFor(best).status.HasSchedule() {
			plan, err := r.plan(best)
			if err != nil {
				stop()
				return err
			}
			r.Improved(plan)
			// Writing a large plan out must not take much of the search's time.
			told, planDue, improved = best, now.Add(max(betweenReports, 20*time.Since(now))), nil
		}
	}
}

func (r *run) progress(s *instance.Solution) Progress {
	c := r.claimsFor(s)
	p := Progress{
		Elapsed: time.Since(r.began), LowerBound: c.lowerBound, Gap: c.gap,
		Unassigned: len(r.problem.Orders) - s.Served(), MaxExtraPriority: c.extraPriority,
	}
	if c.status.HasSchedule() {
		p.Cost = new(r.problem.Units.Money(s.Cost))
	}
	return p
}
