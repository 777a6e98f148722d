package pricing

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// table holds the cheapest walks home from each order and each cell of time.
type table struct {
	// windows is indexed by node. The cells of a node run from first on, and begin at its offset.
	windows       []model.Window
	first, offset []int
	// cells holds each cell's cheapest walk, and where its others begin in walks.
	cells []tableCell
	walks []completion
	// least holds, by node, the least of its cells.
	least []float64
}

// tableCell is like a completion, with the position of the cell's other walks.
type tableCell struct {
	cost   float64
	memory memory
	others int32
}

// completion is a walk's cost, and the orders of its first node's neighbourhood that it
// remembers, that node aside. A cell's walks are sorted by cost, and the last remembers nothing.
type completion struct {
	cost   float64
	memory memory
}

// avoiding returns the least cost of a cell's walks that remember none of the orders.
func (t *table) avoiding(node instance.Node, cell int, orders memory) float64 {
	at, ok := t.at(node, cell)
	if !ok {
		return math.Inf(1)
	}
	c := &t.cells[at]
	if c.memory&orders == 0 {
		return c.cost
	}
	i := c.others
	for t.walks[i].memory&orders != 0 {
		i++
	}
	return t.walks[i].cost
}

// front holds the walks of one cell, without those that a cheaper one with less memory makes needless.
type front struct {
	// plain is the cost of the cheapest that remembers nothing.
	plain float64
	walks []completion
}

func (f *front) consider(cost float64, m memory) {
	if cost >= f.plain {
		return
	}
	if m == 0 {
		f.plain = cost
		return
	}
	at := 0
	for ; at < len(f.walks) && f.walks[at].cost <= cost; at++ {
		if f.walks[at].memory&^m == 0 {
			return
		}
	}
	kept := slices.DeleteFunc(f.walks[at:], func(w completion) bool { return m&^w.memory == 0 || w.cost >= f.plain })
	f.walks = slices.Insert(f.walks[:at+len(kept)], at, completion{cost, m})
}

// store makes a front a cell. If it has too many walks, the first of the rest forgets all, and so stands for them.
func (t *table) store(at int, f *front, mostWalks int) {
	for len(f.walks) > 0 && f.walks[len(f.walks)-1].cost >= f.plain {
		f.walks = f.walks[:len(f.walks)-1]
	}
	if len(t.walks) > meanWalks*len(t.cells) {
		mostWalks = 1
	}
	if len(f.walks) > mostWalks {
		f.plain, f.walks = f.walks[mostWalks].cost, f.walks[:mostWalks]
	}
	f.walks = append(f.walks, completion{cost: f.plain})
	t.cells[at] = tableCell{f.walks[0].cost, f.walks[0].memory, int32(len(t.walks))}
	t.walks = append(t.walks, f.walks[1:]...)
}

// layOut makes room for the trips that depart within the given times.
func (t *table) layOut(s *sweep, departures model.Window) {
	g := &s.hope.grid
	t.windows, t.first, t.offset, t.least, t.walks = t.windows[:0], t.first[:0], append(t.offset[:0], 0), t.least[:0], t.walks[:0]
	for node := range s.pass.graph.Nodes() {
		at, first, cells := &s.course.calls[node], 0, 0
		w := model.Window{Open: at.span.Open, Close: min(at.span.Close, departures.Close+at.maxRide)}
		if node == instance.Depot || !s.serves(node) || w.Close < max(w.Open, departures.Open) || at.release+s.course.setup+at.loading > departures.Close {
			w.Close = -model.Unlimited
		} else {
			first = g.cell(max(w.Open, departures.Open))
			cells = g.cell(w.Close) + 1 - first
		}
		t.windows, t.first, t.offset, t.least = append(t.windows, w), append(t.first, first), append(t.offset, t.offset[node]+cells), append(t.least, math.Inf(1))
	}
	cells := t.offset[len(t.offset)-1]
	t.cells = slices.Grow(t.cells[:0], cells)[:cells]
}

// at returns the position of a node's cell, and whether the table has it.
func (t *table) at(node instance.Node, cell int) (int, bool) {
	at := t.offset[node] + cell - t.first[node]
	return at, cell >= t.first[node] && at < t.offset[node+1]
}
