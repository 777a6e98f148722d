package master

import (
	"math"
	"slices"

	"github.com/tripd/tripd/model"
)

// priorityCap is the cap on the priority left out, as it bears on the undecided orders.
type priorityCap struct {
	// room is what the orders that are certainly left out leave of the cap.
	room model.Priority
	// shares holds each order's priority as a share of that, or 0 if it is decided.
	shares []float64
}

func (g *Goal) roomInCap(ranges []Range) model.Priority {
	room := g.MostLeft
	for v := range g.Used(0) {
		room -= model.Priority(ranges[v].Lo) * g.Network.Orders[v+1].Priority
	}
	return room
}

// newCap returns the cap's row. It first requires each order that the room cannot take.
func (g *Goal) newCap(ranges []Range) *Row {
	c := &priorityCap{room: g.roomInCap(ranges), shares: make([]float64, g.Used(0))}
	for v := range g.Used(0) {
		switch priority := g.Network.Orders[v+1].Priority; {
		case ranges[v].Fixed():
		case priority > c.room:
			ranges[v] = Range{}
		default:
			c.shares[v] = float64(priority) / float64(max(c.room, 1))
		}
	}
	return &Row{Lo: math.Inf(-1), Hi: float64(max(-1, min(c.room, 1))), Lasting: true, cap: c}
}

// rescaleCap writes the cap's row anew once most of its room is taken. Beside a huge
// priority that is left out, the small ones would vanish in the LP's tolerances.
func (m *Master) rescaleCap() {
	const shrunk = 1000
	old := m.rows[m.goal.capRow()]
	if old.cap.room < shrunk || m.goal.roomInCap(m.ranges) > old.cap.room/shrunk {
		return
	}
	s := m.Snapshot()
	s.rows[m.goal.capRow()] = m.goal.newCap(s.ranges)
	s.columns[slices.IndexFunc(s.columns, func(c column) bool { return c.mends == old })].mends = s.rows[m.goal.capRow()]
	m.Load(s)
}
