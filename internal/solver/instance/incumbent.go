package instance

import (
	"sync"
	"sync/atomic"
)

// Incumbent is the best solution that any of several searches has found.
type Incumbent struct {
	best     atomic.Pointer[Solution]
	mu       sync.Mutex
	improved func(*Solution)
}

// NewIncumbent starts from the solution that serves nothing. It calls improved
// with each better one, in order and one call at a time.
func (in *Instance) NewIncumbent(improved func(*Solution)) *Incumbent {
	idle := &Solution{Days: make([][]Trip, len(in.TypeOf))}
	for node := range in.Orders {
		idle.Left += in.Orders[node].Priority
	}
	i := &Incumbent{improved: improved}
	i.best.Store(idle)
	return i
}

// Best is never nil.
func (i *Incumbent) Best() *Solution { return i.best.Load() }

// Offer keeps s if it is strictly better, and reports whether it was.
func (i *Incumbent) Offer(s *Solution) bool {
	i.mu.Lock()
	defer i.mu.Unlock()
	if !s.Better(i.Best().Value) {
		return false
	}
	i.best.Store(s)
	if i.improved != nil {
		i.improved(s)
	}
	return true
}
