package daemon

import (
	"context"
	"time"

	"go.uber.org/zap"
)

// signal wakes one goroutine. Raising it twice is the same as once.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

const (
	// stepTimeout gets a loop out of a connection that has gone silent.
	stepTimeout = 20 * time.Second
	// retryPause is the wait between tries at a server that is down.
	retryPause = 250 * time.Millisecond
	// reminderEvery is how often an outage is logged while it lasts.
	reminderEvery = time.Minute
)

// loop is the shape of all background work: a step that is safe to repeat, run at
// once, on each wake-up and at least once a period.
type loop struct {
	name   string
	period time.Duration
	wake   signal
	step   func(context.Context) error
}

func (l loop) run(ctx context.Context, log *zap.Logger) {
	trouble := outage{log: log, of: l.name}
	timer := time.NewTicker(max(l.period, retryPause/10))
	defer timer.Stop()
	for {
		step, cancel := context.WithTimeout(ctx, stepTimeout)
		err := l.step(step)
		cancel()
		if ctx.Err() != nil {
			return
		}
		trouble.note(err)
		select {
		case <-ctx.Done():
			return
		case <-l.wake:
		case <-timer.C:
		}
	}
}

// outage logs when something begins to fail, now and then while it does, and
// when it works again.
type outage struct {
	log    *zap.Logger
	of     string
	logged time.Time
}

func (o *outage) note(err error) {
	switch {
	case err != nil && time.Since(o.logged) > reminderEvery:
		o.logged = time.Now()
		o.log.Warn("failing, and will keep trying", zap.String("part", o.of), zap.Error(err))
	case err == nil && !o.logged.IsZero():
		o.logged = time.Time{}
		o.log.Info("working again", zap.String("part", o.of))
	}
}

// persist tries until there is success, an error that hopeless knows, or the end of ctx.
func (d *daemon) persist(ctx context.Context, what string, hopeless func(error) bool, try func(context.Context) error) error {
	trouble := outage{log: d.log, of: what}
	for {
		step, cancel := context.WithTimeout(ctx, stepTimeout)
		err := try(step)
		cancel()
		if err != nil && (ctx.Err() != nil || hopeless(err)) {
			return err
		}
		if trouble.note(err); err == nil {
			return nil
		}
		if !pause(ctx, retryPause) {
			return err
		}
	}
}

func never(error) bool { return false }

// pause reports false if ctx ended first.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}

// outlive returns a context that ends with [errHandBack] some time after parent.
func outlive(parent context.Context, by time.Duration) (context.Context, context.CancelCauseFunc) {
	return after(parent, func() time.Duration { return by })
}

// after returns a context that ends once parent has, and delay has then passed.
func after(parent context.Context, delay func() time.Duration) (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() {
		pause(ctx, delay())
		cancel(errHandBack)
	})
	return ctx, func(cause error) {
		stop()
		cancel(cause)
	}
}
