package pricing

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// completions bound what the rest of a trip can add to its reduced cost, from each order
// and each cell of time. They are the cheapest ng-walks home that keep the windows and pay
// for waiting. The rest of any real trip is such a walk.
//
// Without a limit on it, a walk would earn all day long. So there is a table for each slice of
// departures, whose walks keep the ride limits of its last, and one for each amount of room
// left, whose walks keep that with their loads rounded down. A path must pass in both.
type completions struct {
	grid                grid
	byDeparture, byRoom []table
	// slice is the length of a slice of departures, and grain the unit of room.
	slice model.Time
	grain model.Load
	// byRide holds, for each node and each cell of time since a departure, the least in any of
	// byDeparture from then on.
	byRide    []float64
	rides     int
	mostWalks int
	// bar is the greatest reduced cost of a trip that is wanted.
	bar float64
}

// hopeless is a reduced cost that round-off cannot have raised from below zero.
const hopeless = 1e-7

func (h *completions) reset() {
	h.byDeparture, h.byRoom, h.bar = h.byDeparture[:0], h.byRoom[:0], hopeless
}

// detail is how fine the tables are: the cells of a typical window, the slices of departures
// that one ride spans, the amounts of room, and the walks of one cell.
type detail struct{ cells, slices, rooms, walks int }

// cellWidth is no more than any lag, so that each step leads to a later cell.
func (s *sweep) cellWidth(d detail) model.Time {
	width := s.course.meanSpan()/model.Time(d.cells) + 1
	for _, steps := range s.steps[1:] {
		for i := range steps {
			width = min(width, steps[i].lag)
		}
	}
	return width
}

// slice is the length of a slice of departures.
func (c *course) slice(d detail) model.Time {
	return max(c.longest/model.Time(d.slices), (c.vehicleType.Shift.Close-c.vehicleType.Shift.Open)/mostSlices) + 1
}

// families says which tables are worth having.
func (s *sweep) families() (rides, loads bool) {
	c, shift, loose := s.course, s.course.vehicleType.Shift, family(s.course.memo.loose.Load())
	return s.pass.timed && c.longestLimit < shift.Close-shift.Open && loose != byDeparture, c.capacity[0] > 0 && loose != byRoom
}

// affords reports whether tables of that detail fit in memory, and are filled in reasonable time.
func (s *sweep) affords(d detail) bool {
	c, width := s.course, s.cellWidth(d)
	shift := c.vehicleType.Shift.Close - c.vehicleType.Shift.Open
	if len(s.steps[instance.Depot]) == 0 || width == 0 || shift/width > mostGridCells {
		return false
	}
	rides, loads := s.families()
	layers := max(1, int(indicator(rides))*(d.slices+1)+int(indicator(loads))*min(d.rooms, int(c.capacity[0]/c.loadUnit())+1))
	// Each table is also gone through cell by cell, whether or not an order is open.
	cells, work := 0, (layers+int(indicator(rides))*int(shift/c.slice(d)))*int(shift/width)*len(c.calls)
	for node, steps := range s.steps[1:] {
		own := layers * int(1+(c.calls[node+1].span.Close-c.calls[node+1].span.Open)/width)
		cells, work = cells+own, work+own*(cellWork+len(steps))
	}
	return cells <= s.mostCells && work <= mostTableWork
}

// tabulate fills the tables of a level that the sweep affords. Level 0 has none.
func (s *sweep) tabulate(ctx context.Context, level int) error {
	if level == 0 {
		return nil
	}
	h, c, shift, d := s.hope, s.course, s.course.vehicleType.Shift, details[level-1]
	h.reset()
	h.grid, h.mostWalks = newGrid(&s.clock, shift, s.cellWidth(d)), d.walks
	rides, loads := s.families()
	var err error
	if loads {
		err = s.tabulateRooms(ctx, d.rooms)
	}
	switch {
	case err != nil:
	case rides:
		err = s.tabulateDepartures(ctx, c.slice(d))
	case !loads:
		err = s.tabulateDepartures(ctx, shift.Close-shift.Open+1)
	}
	if err == nil && rides && loads && level >= judgedLevel {
		c.memo.judge(s.outlooks())
	}
	return err
}

// outlooks returns about the least reduced cost of a whole trip by each family of tables that is there.
func (s *sweep) outlooks() (least [families]float64) {
	h := s.hope
	for i := range s.steps[instance.Depot] {
		a := &s.steps[instance.Depot][i]
		if len(h.byDeparture) > 0 {
			least[byDeparture] = min(least[byDeparture], a.cost+h.byRide[h.ride(a.to, a.lag)])
		}
		if len(h.byRoom) > 0 {
			least[byRoom] = min(least[byRoom], a.cost+h.byRoom[(s.course.capacity[0]-a.load)/h.grain].least[a.to])
		}
	}
	return least
}

func (s *sweep) tabulateRooms(ctx context.Context, most int) error {
	h, rests := s.hope, make([]*table, s.pass.graph.Nodes())
	h.grain = s.course.capacity[0]/model.Load(most) + 1
	if unit := s.course.loadUnit(); h.grain%unit != 0 {
		h.grain += unit - h.grain%unit
	}
	rooms := int(s.course.capacity[0]/h.grain) + 1
	h.byRoom = slices.Grow(h.byRoom, rooms)[:rooms]
	for room := range h.byRoom {
		for node := range rests {
			if left := room - int(s.course.calls[node].loads[0]/h.grain); left >= 0 {
				rests[node] = &h.byRoom[left]
			}
		}
		h.byRoom[room].layOut(s, s.course.vehicleType.Shift)
		if err := s.fill(ctx, &h.byRoom[room], rests); err != nil {
			return err
		}
	}
	return nil
}

func (s *sweep) tabulateDepartures(ctx context.Context, slice model.Time) error {
	h, shift, nodes := s.hope, s.course.vehicleType.Shift, s.pass.graph.Nodes()
	count := int((shift.Close-shift.Open)/slice) + 1
	h.slice, h.byDeparture, h.rides = slice, slices.Grow(h.byDeparture, count)[:count], int(s.course.longest/h.grid.width)+1
	h.byRide = slices.Repeat([]float64{math.Inf(1)}, int(nodes)*h.rides)
	for i := range h.byDeparture {
		t, first := &h.byDeparture[i], shift.Open+model.Time(i)*slice
		t.layOut(s, model.Window{Open: first, Close: first + slice - 1})
		if err := s.fill(ctx, t, slices.Repeat([]*table{t}, int(nodes))); err != nil {
			return err
		}
		for node := range nodes {
			for k, c := range t.cells[t.offset[node]:t.offset[node+1]] {
				at := h.ride(node, h.grid.start(t.first[node]+k+1)-first)
				h.byRide[at] = min(h.byRide[at], c.cost)
			}
		}
	}
	for at := len(h.byRide) - 2; at >= 0; at-- {
		if (at+1)%h.rides != 0 {
			h.byRide[at] = min(h.byRide[at], h.byRide[at+1])
		}
	}
	return nil
}

func (h *completions) ride(node instance.Node, since model.Time) int {
	return int(node)*h.rides + min(h.grid.whole(since), h.rides-1)
}

// rulesOut is a quick test that a step after l leads to no negative trip at any time. So far,
// l costs at least least, and has so much room.
func (h *completions) rulesOut(l *path, least float64, room model.Load, a *step) bool {
	bar := h.bar - least - a.cost
	return len(h.byDeparture) > 0 && h.byRide[h.ride(a.to, l.head.Duration+a.lag)] > bar ||
		len(h.byRoom) > 0 && h.byRoom[(room-a.load)/h.grain].least[a.to] > bar
}

// allows takes off either end of m's range the departures from which no trip is negative,
// and reports whether any are left. It sets m's rank to the lesser bound of the two ends.
func (h *completions) allows(s *sweep, m *path) bool {
	if len(h.byDeparture)+len(h.byRoom) == 0 {
		m.rank = m.cost + s.perLoad*float64(m.loads[0]) + s.likelyPrice(m.head.Closed(m.loading, 0))
		return true
	}
	span := h.grid.span(m.head.Duration + m.loading)
	var byRoom *table
	if len(h.byRoom) > 0 {
		byRoom = &h.byRoom[(s.course.capacity[0]-m.loads[0])/h.grain]
	}
	bound := func(cell int) float64 {
		s.work += lookUpWork
		cost, bound := m.cost+h.grid.price[cell], math.Inf(-1)
		if !s.holdsFromTheStart() {
			cost = m.cost + h.grid.before(cell, span)
		}
		if byRoom != nil {
			bound = cost + byRoom.avoiding(m.node, cell, m.memory)
		}
		if len(h.byDeparture) > 0 && bound <= h.bar {
			departure := min(m.head.Latest, h.grid.start(cell+1)-1-m.head.Duration)
			bound = max(bound, cost+h.byDeparture[(departure-h.grid.open)/h.slice].avoiding(m.node, cell, m.memory))
		}
		return bound
	}
	first, last := h.grid.cell(m.head.End()), h.grid.cell(m.head.Latest+m.head.Duration)
	for m.rank = bound(first); m.rank > h.bar; m.rank = bound(first) {
		if first++; first > last {
			return false
		}
	}
	for ; last > first; last-- {
		if b := bound(last); b <= h.bar {
			m.rank = min(m.rank, b)
			break
		}
	}
	m.head.Earliest = max(m.head.Earliest, h.grid.start(first)-m.head.Duration)
	m.head.Latest = min(m.head.Latest, h.grid.start(last+1)-1-m.head.Duration)
	return true
}
