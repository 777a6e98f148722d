package daemon

import (
	"context"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/storage"
)

// workers is the jobs that this daemon is running.
type workers struct {
	mu sync.Mutex
	// busy has, for each job, the signal that makes it look at its day.
	busy    map[*queue.Job]signal
	running sync.WaitGroup
}

// dispatch claims runs while there are workers for them. Each kind of run has
// workers of its own, so that no kind waits for another. Jobs outlive ctx; they
// wind up when serving ends.
func (d *daemon) dispatch(ctx, serving context.Context) error {
	// A claim that is cut off may have been made, and would then idle for a whole lease.
	ctx, cancel := outlive(ctx, time.Second)
	defer cancel(nil)
	for serving.Err() == nil {
		kinds := d.workers.freeKinds(d.cfg.Jobs.Workers)
		if len(kinds) == 0 {
			return nil
		}
		job, err := d.queue.Claim(ctx, kinds)
		if job == nil {
			return err
		}
		d.workers.start(job, func(poked signal) { d.work(serving, job, poked) }, func() { d.nudge(job.Day) })
	}
	return nil
}

// reap frees the jobs of dead workers, this daemon's or another's.
func (d *daemon) reap(ctx context.Context) error {
	freed, failures, err := d.queue.Reap(ctx)
	if err == nil && freed > 0 {
		d.log.Warn("took jobs from workers whose leases ran out", zap.Int("jobs", freed))
		d.failed(failures...)
		d.dispatching.raise()
	}
	return err
}

func (w *workers) freeKinds(each int) (kinds []storage.RunKind) {
	for _, kind := range []storage.RunKind{storage.EventRun, storage.RequestRun, storage.NightlyRun} {
		if w.count(kind) < each {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

func (w *workers) count(kind storage.RunKind) (n int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for job := range w.busy {
		if job.Kind == kind {
			n++
		}
	}
	return n
}

// start runs work, and calls freed once the worker counts as free again.
func (w *workers) start(job *queue.Job, work func(poked signal), freed func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.busy == nil {
		w.busy = map[*queue.Job]signal{}
	}
	poked := newSignal()
	poked.raise() // Something may have come for the day before the claim.
	w.busy[job] = poked
	w.running.Go(func() {
		work(poked)
		w.mu.Lock()
		delete(w.busy, job)
		w.mu.Unlock()
		freed()
	})
}

func (w *workers) poke(day string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for job, poked := range w.busy {
		if job.String() == day {
			poked.raise()
		}
	}
}

func (w *workers) wait() { w.running.Wait() }
