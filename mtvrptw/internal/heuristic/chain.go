package heuristic

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tripd/tripd/internal/solver/instance"
)

// A chain is the plan that one annealing is at, and the best that it has been at.
//
// Several workers may advance one chain. Each changes a copy of its own, and
// commits a change unless another worker has changed one of the same vehicles
// meanwhile. On a large day that is rare, so two threads do the work of two.
type chain struct {
	// version counts the changes to vehicles.
	version atomic.Uint64

	mu      sync.Mutex
	current draft
	// changedAt is the version that each vehicle's last change made, and log the
	// vehicles of the latest changes.
	changedAt []uint64
	log       [256]vehicle

	bestDraft draft
	bestValue instance.Value
	// drifted holds the vehicles whose routes may differ from the best draft's.
	drifted set[vehicle]
}

func newChain(p *plan) *chain {
	return &chain{
		current: p.draft(), changedAt: make([]uint64, len(p.days)),
		bestDraft: p.draft(), bestValue: p.value, drifted: newSet[vehicle](len(p.days)),
	}
}

// follow makes w's plan a copy of the chain's.
func (c *chain) follow(w *worker) {
	c.mu.Lock()
	defer c.mu.Unlock()
	w.plan.readAll(c.current)
	w.version = c.version.Load()
}

// update brings the other workers' changes into w's plan.
func (c *chain) update(w *worker) {
	if c.version.Load() != w.version {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.catchUp(w)
	}
}

func (c *chain) catchUp(w *worker) {
	now := c.version.Load()
	if now-w.version > uint64(len(c.log)) {
		w.plan.readAll(c.current)
		w.version = now
	}
	w.stale = w.stale[:0]
	for ; w.version < now; w.version++ {
		if v := c.log[w.version%uint64(len(c.log))]; c.changedAt[v] == w.version+1 {
			w.stale = append(w.stale, v)
		}
	}
	w.plan.read(c.current, w.stale)
}

// commit keeps w's change, or undoes it if it clashes with another worker's.
func (c *chain) commit(w *worker) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.clashes(w) {
		w.plan.undo()
		return
	}
	w.changedDays = w.changedDays[:0]
	for i := range w.plan.journal.savedDays {
		w.changedDays = append(w.changedDays, w.plan.journal.savedDays[i].day)
	}
	w.plan.keep()
	c.catchUp(w)
	for _, d := range w.changedDays {
		d.write(&c.current[d.vehicle])
		c.log[w.version%uint64(len(c.log))] = d.vehicle
		w.version++
		c.changedAt[d.vehicle] = w.version
		c.drifted.put(d.vehicle, true)
	}
	c.version.Store(w.version)
	if w.plan.strains.none() && w.plan.value.Better(c.bestValue) {
		c.bestValue = w.plan.value
		for _, v := range c.drifted.members {
			c.bestDraft[v].copyFrom(&c.current[v])
		}
		c.drifted.clear()
	}
}

func (c *chain) clashes(w *worker) bool {
	if c.version.Load() == w.version {
		return false
	}
	for i := range w.plan.journal.savedDays {
		if c.changedAt[w.plan.journal.savedDays[i].day.vehicle] > w.version {
			return true
		}
	}
	// The other worker may have brought in the same order.
	return slices.ContainsFunc(w.plan.pending, func(u node) bool { return w.plan.left.has(u) && w.plan.tripOf[u] != nil }) ||
		w.problem.scheduled && c.tookDock(w)
}

// tookDock reports whether another worker has taken a dock that w's change needs. It
// tells w's scheduler of the others' docks a little before w catches up with them.
func (c *chain) tookDock(w *worker) bool {
	now, s := c.version.Load(), w.plan.scheduler
	if now-w.version > uint64(len(c.log)) {
		return true
	}
	for version := w.version; version < now; version++ {
		v := c.log[version%uint64(len(c.log))]
		s.Hold(int(v), c.current[v].timetable.Loadings)
	}
	return slices.ContainsFunc(w.plan.journal.savedDays, func(entry savedDay) bool {
		return !s.Free(int(entry.day.vehicle), entry.day.timetable.Loadings)
	})
}

// restart moves the chain to another plan.
func (c *chain) restart(w *worker, to draft) {
	c.mu.Lock()
	defer c.mu.Unlock()
	w.plan.readAll(to)
	// A step past the whole log makes the other workers read everything.
	w.version = c.version.Add(uint64(len(c.log)) + 1)
	c.current = to
	for v := range to {
		c.changedAt[v] = w.version
		c.drifted.put(vehicle(v), true)
	}
}

// forgetBest makes the next plan that keeps every rule the best.
func (c *chain) forgetBest() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bestValue = instance.Value{Left: math.MaxInt64}
}

func (c *chain) best() instance.Value {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.bestValue
}

func (c *chain) copyBest() draft {
	c.mu.Lock()
	defer c.mu.Unlock()
	best := make(draft, len(c.bestDraft))
	for v := range best {
		best[v].copyFrom(&c.bestDraft[v])
	}
	return best
}
