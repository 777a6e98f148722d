package daemon

import (
	"context"
	"runtime"
	"time"

	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// However long the queue, a solve gets the time for a sound plan.
const (
	leastSolve         = 200 * time.Millisecond
	leastSolvePerOrder = 2 * time.Millisecond
)

// crowdCheck is how often a long solve looks whether a queue has formed behind it.
const crowdCheck = 500 * time.Millisecond

// budget is the time that a solve may take. A search that finds no proof uses all
// that it is given, so in a crowd the default limits are shared out: else 200
// requests at once would keep the last one waiting for most of an hour.
type budget struct {
	// least is most where the limit is not to be shared.
	least, most time.Duration
	// horizon is how soon the whole crowd should have its plans.
	horizon time.Duration
	workers int
}

func (w *worker) budget(p *model.Problem, day *snapshot) budget {
	b := budget{least: leastSolve + time.Duration(len(p.Orders))*leastSolvePerOrder, workers: w.cfg.Jobs.Workers}
	switch {
	case w.job.TimeLimit > 0:
		b.least, b.most = w.job.TimeLimit, w.job.TimeLimit
	case w.job.Kind == storage.EventRun && day.current != nil:
		b.least, b.most = w.cfg.Replan.TimeLimit, w.cfg.Replan.TimeLimit
	case w.job.Kind == storage.NightlyRun:
		b.most, b.horizon = w.cfg.Solver.NightlyTimeLimit, opening(p).Sub(day.now())/2
	default:
		b.most = w.cfg.Solver.TimeLimit
		b.horizon = b.most*3/2 - w.job.Waited
	}
	return b
}

func opening(p *model.Problem) time.Time { return p.Units.Instant(p.Depot.Hours.Open).Clock }

// in returns the solve's share in a crowd. Dividing what is left of the horizon
// passes the time that quick proofs save on to the others. A run that is late
// through no crowd, but an outage, still gets its equal part of one whole limit.
func (b budget) in(c queue.Crowd) time.Duration {
	workers := max(b.workers, c.Running)
	part := func(whole time.Duration, days int) time.Duration {
		return time.Duration(float64(whole) * float64(workers) / float64(max(days, workers)))
	}
	return min(b.most, max(b.least, part(b.horizon, c.Open), part(b.most, c.Met)))
}

// awaitCrowd reports true once the solve has had its share of a crowd that has
// grown since it began, and false if ctx ends first.
func (w *worker) awaitCrowd(ctx context.Context, b budget, began time.Time) bool {
	for b.least < b.most && pause(ctx, crowdCheck) {
		if crowd, err := w.queue.Crowd(ctx, w.job); err == nil && b.in(crowd) < min(b.most, time.Since(began)) {
			return true
		}
	}
	return false
}

// threads shares the cores among the jobs that run and those that are about to.
func (w *worker) threads(c queue.Crowd) int {
	if w.cfg.Solver.Threads > 0 {
		return w.cfg.Solver.Threads
	}
	sharers := min(w.workers.count(w.job.Kind)+c.Open-c.Running, w.cfg.Jobs.Workers)
	return max(1, runtime.GOMAXPROCS(0)/max(sharers, 1))
}
