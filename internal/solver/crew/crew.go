// Package crew shares a fixed number of threads among a solve's searches, and
// counts their work.
package crew

import (
	"context"
	"sync"
	"sync/atomic"
)

// Crew has one seat for each thread allowed. A goroutine computes only while it
// holds a seat; those that wait are served in turn.
type Crew struct {
	seats chan struct{}
}

// New returns a crew of the given size, with every seat free.
func New(threads int) *Crew { return &Crew{seats: make(chan struct{}, threads)} }

// Free counts the seats that nobody holds just now.
func (c *Crew) Free() int { return cap(c.seats) - len(c.seats) }

// Acquire waits for a seat. It reports false, holding none, if ctx ends first.
func (c *Crew) Acquire(ctx context.Context) bool {
	if ctx.Err() != nil {
		return false
	}
	select {
	case c.seats <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

// Release gives a seat back.
func (c *Crew) Release() { <-c.seats }

// Yield lets whoever is waiting have the caller's seat, and waits for another.
func (c *Crew) Yield() {
	c.Release()
	c.seats <- struct{}{}
}

// Split runs do for each part from 0 to parts-1 and returns when all are done.
// The caller, who holds a seat, is helped by a goroutine on each free one.
func (c *Crew) Split(parts int, do func(part int)) {
	var next atomic.Int64
	drain := func() {
		for part := next.Add(1) - 1; part < int64(parts); part = next.Add(1) - 1 {
			do(int(part))
		}
	}
	var helpers sync.WaitGroup
	for range min(parts-1, c.Free()) {
		select {
		case c.seats <- struct{}{}:
			helpers.Go(func() {
				defer c.Release()
				drain()
			})
		default:
		}
	}
	drain()
	helpers.Wait()
}
