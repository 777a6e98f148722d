package daemon

import (
	"context"
	"errors"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/storage"
)

// errHandBack ends a job that is to start afresh, later or elsewhere.
var errHandBack = errors.New("the job is handed back")

// worker takes one job from its claim to its end.
type worker struct {
	*daemon
	job *queue.Job
	log *zap.Logger
	// hurry ends when the best plan so far will have to do.
	hurry context.Context
}

func (d *daemon) work(serving context.Context, job *queue.Job, poked signal) {
	hurry, hurryUp := context.WithCancel(serving)
	defer hurryUp()
	w := &worker{daemon: d, job: job, log: d.logFor(job.Run), hurry: hurry}
	w.log.Info("planning", zap.String("kind", string(job.Kind)), zap.Int("attempt", job.Attempt))
	d.metrics.Claimed(job.Kind, job.Waited)

	ctx, abort := outlive(serving, d.cfg.Jobs.ShutdownGrace/2)
	defer abort(nil)
	if err := w.gather(ctx); err != nil {
		w.finish(serving, queue.Outcome{}, err)
		return
	}
	var keeper sync.WaitGroup
	keeper.Go(func() {
		abort(w.keepLease(ctx, poked, func() {
			// A nightly plan is not cut short: it starts again once the day is free.
			if job.Kind == storage.NightlyRun {
				abort(errHandBack)
			}
			hurryUp()
		}))
	})
	outcome, err := w.plan(ctx)
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	abort(nil)
	keeper.Wait()
	w.finish(serving, outcome, err)
}

func (w *worker) gather(ctx context.Context) error {
	if w.job.Kind != storage.EventRun {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, w.cfg.Jobs.Lease)
	defer cancel()
	return w.queue.Gather(ctx, w.job)
}

// keepLease renews the lease until ctx ends or the lease is lost. It calls wanted
// when more urgent work waits for the day.
func (w *worker) keepLease(ctx context.Context, poked signal, wanted func()) error {
	lease := w.cfg.Jobs.Lease
	ticker := time.NewTicker(min(lease/5, time.Second))
	defer ticker.Stop()
	for renewed := time.Now(); ; {
		select {
		case <-ctx.Done():
			return nil
		case <-poked:
		case <-ticker.C:
		}
		// Cancelling a query costs its connection, so the job's end waits for this one.
		try, cancel := context.WithTimeout(context.WithoutCancel(ctx), lease/3)
		urgent, err := w.queue.Renew(try, w.job)
		cancel()
		switch {
		case err == nil:
			if renewed = time.Now(); urgent {
				wanted()
			}
		case errors.Is(err, queue.ErrLeaseLost) || time.Since(renewed) > lease:
			return queue.ErrLeaseLost
		}
	}
}

// finish writes the end of the job. If it cannot, the lease runs out and the job
// starts again.
func (w *worker) finish(serving context.Context, outcome queue.Outcome, cause error) {
	ctx, cancel := outlive(serving, w.cfg.Jobs.ShutdownGrace/2)
	defer cancel(nil)
	err := cause
	if cause == nil {
		// A version that Postgres will not take is a fault like any other.
		if err = w.commit(ctx, outcome); unwritable(err) {
			cause = err
		}
	}
	switch {
	case cause == nil, errors.Is(cause, queue.ErrLeaseLost):
	case errors.Is(cause, errHandBack):
		w.log.Info("handing the job back")
		err = w.write(ctx, func(ctx context.Context) error { return w.queue.HandBack(ctx, w.job) })
	case message.FaultOf(cause).Code.Passing():
		err = w.retry(ctx, message.FaultOf(cause))
	default:
		err = w.commit(ctx, queue.Outcome{Failed: queue.Failures(w.job.Runs, message.FaultOf(cause))})
	}
	if err != nil {
		w.log.Warn("leaving the job to another worker", zap.Error(err))
	}
}

func (w *worker) commit(ctx context.Context, outcome queue.Outcome) error {
	var version int
	err := w.write(ctx, func(ctx context.Context) (err error) {
		version, err = w.queue.Commit(ctx, w.job, outcome)
		return err
	})
	if err != nil {
		return err
	}
	failpoint.Reach(failpoint.AfterCommit)
	w.failed(outcome.Failed...)
	if plan := outcome.Plan; plan != nil {
		w.relaying.raise()
		w.sinking.raise()
		w.metrics.Planned(w.job.Kind, plan.Status)
		w.log.Info("planned", zap.Int("version", version), zap.String("status", string(plan.Status)), zap.Float64("cost", plan.Cost),
			zap.Int("unassigned", len(plan.Unassigned)), zap.Int("answered", len(outcome.Answered)))
	}
	return nil
}

func (w *worker) retry(ctx context.Context, fault *message.Fault) error {
	w.log.Warn("the attempt failed", zap.Int("attempt", w.job.Attempt), zap.Error(fault))
	w.metrics.AttemptFailed(fault.Code)
	return w.write(ctx, func(ctx context.Context) error {
		failures, err := w.queue.Retry(ctx, w.job, fault)
		if err == nil {
			w.failed(failures...)
		}
		return err
	})
}

// unwritable reports an answer of Postgres that a second try would get again.
func unwritable(err error) bool { return err != nil && !postgres.Passing(err) }

// write keeps a fenced write alive through a short outage. The fence makes it safe
// to repeat: if an earlier try did commit, the next finds the lease gone.
func (w *worker) write(ctx context.Context, try func(context.Context) error) error {
	began := time.Now()
	return w.persist(ctx, "storing a job's end", func(err error) bool {
		return errors.Is(err, queue.ErrLeaseLost) || unwritable(err) || time.Since(began) > w.cfg.Jobs.Lease
	}, try)
}
