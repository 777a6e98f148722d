package crew

import (
	"context"
	"sync/atomic"
)

// Work is effort that is counted rather than timed, so that a limit on it stops
// a one-thread search at the same point in every run. A unit is very roughly a
// microsecond.
type Work int64

type allowanceKey struct{}

type allowance struct {
	left   atomic.Int64
	cancel context.CancelFunc
	outer  *allowance
}

// WithAllowance returns a context that ends once that much work is spent under it.
func WithAllowance(ctx context.Context, limit Work) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	a := &allowance{cancel: cancel}
	a.outer, _ = ctx.Value(allowanceKey{}).(*allowance)
	a.left.Store(int64(limit))
	return context.WithValue(ctx, allowanceKey{}, a), cancel
}

// Spend records work done, and returns ctx's error if it is time to stop.
func Spend(ctx context.Context, done Work) error {
	for a, _ := ctx.Value(allowanceKey{}).(*allowance); a != nil; a = a.outer {
		if a.left.Add(-int64(done)) < 0 {
			a.cancel()
		}
	}
	return ctx.Err()
}
