package exact

import (
	"container/heap"
	"context"
	"math"
	"sync"
)

// tree holds the nodes that are not closed yet, for all workers.
type tree struct {
	mu      sync.Mutex
	changed *sync.Cond
	waiting byBound
	// deep takes the new nodes, last in first out, while waiting holds more than
	// memory allows. That search adds at most one node for each level.
	deep   []*node
	active map[*node]bool
	// abandoned is the least bound of the nodes left open for good.
	abandoned     float64
	bytes, memory int64
}

func newTree(memory int64) *tree {
	t := &tree{active: map[*node]bool{}, abandoned: math.Inf(1), memory: memory}
	t.changed = sync.NewCond(&t.mu)
	return t
}

// await blocks until a node is waiting. It reports false if none ever will be.
func (t *tree) await(ctx context.Context) bool {
	defer context.AfterFunc(ctx, func() { t.replace(nil, nil) })()
	t.mu.Lock()
	defer t.mu.Unlock()
	for len(t.waiting)+len(t.deep) == 0 && len(t.active) > 0 && ctx.Err() == nil {
		t.changed.Wait()
	}
	return len(t.waiting)+len(t.deep) > 0
}

// take returns the node to explore next, or nil if another worker was quicker.
func (t *tree) take() *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	var n *node
	switch last := len(t.deep) - 1; {
	case last >= 0:
		n, t.deep[last], t.deep = t.deep[last], nil, t.deep[:last]
	case len(t.waiting) > 0:
		n, _ = heap.Pop(&t.waiting).(*node)
		t.bytes -= n.bytes()
	default:
		return nil
	}
	t.active[n] = true
	return n
}

// replace closes an active node and adds others, in one step, so that no plan is
// ever outside the tree.
func (t *tree) replace(closed *node, added []*node) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.replaceLocked(closed, added)
}

func (t *tree) replaceLocked(closed *node, added []*node) {
	delete(t.active, closed)
	for _, n := range added {
		if t.bytes > t.memory {
			t.deep = append(t.deep, n)
			continue
		}
		heap.Push(&t.waiting, n)
		t.bytes += n.bytes()
	}
	t.changed.Broadcast()
}

// descend replaces a node with its children, and returns the first of them if
// the same worker should go on with it. Going on finds plans and saves loading an
// LP; turning to the least bound instead wastes no node on a gap that a better
// plan would have closed.
func (t *tree) descend(n *node, children []*node, cutoff float64) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(children) == 0 || t.outrunsLocked(n, cutoff) {
		t.replaceLocked(n, children)
		return nil
	}
	t.active[children[0]] = true
	t.replaceLocked(n, children[1:])
	return children[0]
}

// outruns reports whether an active node's bound is so far above a waiting one's that the other should come first.
func (t *tree) outruns(n *node, cutoff float64) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.outrunsLocked(n, cutoff)
}

func (t *tree) outrunsLocked(n *node, cutoff float64) bool {
	share := plungeShare
	if n.swept() {
		share = sweptPlungeShare
	}
	return len(t.waiting) > 0 && n.bound-t.waiting[0].bound > share*(cutoff-t.waiting[0].bound)
}

func (t *tree) abandon(n *node) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.abandoned = min(t.abandoned, n.bound)
	t.replaceLocked(n, nil)
}

// raise improves an active node's bound, and reports whether it did.
func (t *tree) raise(n *node, bound float64) bool {
	if bound <= n.bound || math.IsNaN(bound) {
		return false
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	n.bound = bound
	return true
}

// lowest returns the least bound of any node that is not closed.
func (t *tree) lowest() float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	lowest := t.abandoned
	if len(t.waiting) > 0 {
		lowest = min(lowest, t.waiting[0].bound)
	}
	for _, n := range t.deep {
		lowest = min(lowest, n.bound)
	}
	for n := range t.active {
		lowest = min(lowest, n.bound)
	}
	return lowest
}

// byBound is a heap with the least bound on top, and among equals the deepest node.
type byBound []*node

func (h byBound) Len() int      { return len(h) }
func (h byBound) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h byBound) Less(i, j int) bool {
	return h[i].bound < h[j].bound || h[i].bound == h[j].bound && h[i].depth > h[j].depth
}

func (h *byBound) Push(x any) {
	n, _ := x.(*node)
	*h = append(*h, n)
}

func (h *byBound) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return n
}
