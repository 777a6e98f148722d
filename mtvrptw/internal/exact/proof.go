package exact

import (
	"sync"
	"sync/atomic"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Proof is what has been proven so far. It may be read while a search runs.
type Proof struct {
	mu sync.Mutex
	// left is the least priority that any plan leaves out.
	left model.Priority
	// bounds holds, for some caps, the least cost of a plan that leaves out no more.
	bounds map[model.Priority]model.Cost

	structures, nodes atomic.Int64
	surveying         atomic.Bool
}

// Standing is what a proof says of one solution.
type Standing struct {
	// Bounded says that no plan which leaves out no more priority costs less than Bound.
	Bounded bool
	Bound   model.Cost
	// Left is the priority that every plan leaves out at least.
	Left model.Priority
	// LeastLeft says that no plan leaves out less priority.
	LeastLeft bool
	// NeverAll says that no plan serves every order.
	NeverAll bool
}

// Of judges a solution's value.
func (p *Proof) Of(v instance.Value) Standing {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := Standing{Left: p.left, LeastLeft: v.Left <= p.left, NeverAll: p.left > 0}
	for mostLeft, bound := range p.bounds {
		if v.Left <= mostLeft {
			s.Bounded, s.Bound = true, max(s.Bound, bound)
		}
	}
	return s
}

// Counts returns the structures enumerated and the nodes explored.
func (p *Proof) Counts() (structures, nodes int) {
	return int(p.structures.Load()), int(p.nodes.Load())
}

// Surveying reports whether the search is at a stage in which the bound rises steadily.
func (p *Proof) Surveying() bool { return p.surveying.Load() }

func (p *Proof) leastLeft() model.Priority {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.left
}

func (p *Proof) raiseLeft(left model.Priority) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.left = max(p.left, left)
}

func (p *Proof) raiseCost(mostLeft model.Priority, bound model.Cost) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bounds == nil {
		p.bounds = map[model.Priority]model.Cost{}
	}
	p.bounds[mostLeft] = max(p.bounds[mostLeft], bound)
}
