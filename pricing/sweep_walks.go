package pricing

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// filling is a table being filled, backward through the day.
type filling struct {
	table *table
	// rests holds, by node, the table of the walks that go on from it, or nil if none may.
	rests []*table
	// onward bounds, by node and by district, the cost of a visit after the present cell and of the
	// walk from there. Its second figure adds the price of all time from the shift's start to the visit.
	onward, byDistrict []twofold
	front              front
}

func (s *sweep) fill(ctx context.Context, t *table, rests []*table) error {
	f := &filling{table: t, rests: rests, onward: slices.Repeat([]twofold{unreached()}, len(rests)), byDistrict: slices.Repeat([]twofold{unreached()}, len(s.course.districts.members))}
	for cell := s.hope.grid.cells - 1; cell >= 0; cell-- {
		for node := instance.Node(1); node < s.pass.graph.Nodes(); node++ {
			if at, ok := t.at(node, cell); ok {
				s.cheapestWalks(f, node, cell)
				t.store(at, &f.front, s.hope.mostWalks)
				t.least[node] = min(t.least[node], t.cells[at].cost)
			}
		}
		s.lookAhead(f, cell)
		if err := s.spend(ctx); err != nil {
			return err
		}
	}
	return nil
}

// lookAhead lets the onward bounds take in one more cell.
func (s *sweep) lookAhead(f *filling, cell int) {
	price := s.priceUntil(cell)
	for district, members := range s.course.districts.members {
		for _, node := range members {
			if rest := f.rests[node]; rest != nil {
				if at, ok := rest.at(node, cell); ok {
					cost, own := rest.cells[at].cost, s.visitCost(node)
					f.onward[node].lower(twofold{cost, cost + price})
					f.byDistrict[district].lower(twofold{own + cost, own + cost + price})
				}
			}
		}
	}
	s.work += 2 * scanWork * len(f.rests)
}

// priceUntil is the price of all time from the shift's start to that of a cell.
func (s *sweep) priceUntil(cell int) float64 {
	return s.hope.grid.price[cell] + s.rate*float64(s.hope.grid.width)*float64(cell)
}

// moment is the services of one order that start within one cell.
type moment struct {
	model.Window
	node       instance.Node
	cell, zone int
}

// cheapestWalks finds the front of one cell.
func (s *sweep) cheapestWalks(f *filling, from instance.Node, cell int) {
	g, best := &s.hope.grid, &f.front
	now := moment{Window: model.Window{Open: max(g.start(cell), f.table.windows[from].Open), Close: min(g.start(cell+1)-1, f.table.windows[from].Close)}, node: from, cell: cell}
	if opens := s.course.calls[from].opening(now.Open); opens >= g.start(cell+1) {
		s.wait(best, f.table, from, now.Close, opens)
		return
	}
	now.zone = s.course.zoneAt(now.Open)
	best.plain, best.walks = s.cheapestEnd(&now), best.walks[:0]
	past, first := s.priceUntil(cell+1), int32(0)
	s.work += cellWork + scanWork*len(s.bundles[from])
	for _, b := range s.bundles[from] {
		if b.way.byWait -= past; !b.way.reaches(f.byDistrict[b.district], best.plain) {
			s.work += scanWork * int(b.end-first)
			for i := first; i < b.end; i++ {
				if a := &s.steps[from][i]; !(twofold{a.cost, a.cost - s.rate*float64(a.lag) - past}).reaches(f.onward[a.to], best.plain) {
					s.takeStep(best, &now, a, f.rests[a.to])
				}
			}
		}
		first = b.end
	}
}

// takeStep considers the walks that begin with a step. From within a cell it ends in either
// of two, so a walk may take the cheaper.
func (s *sweep) takeStep(best *front, now *moment, a *step, rest *table) {
	g, lag, w := &s.hope.grid, s.lagFrom(now, a), rest.windows[a.to]
	if s.work += lookUpWork; now.Open+lag > w.Close {
		return
	}
	cost, first := a.cost+s.leastLateness(a.to, now.Open+lag), rest.offset[a.to]
	if now.Close+lag < w.Open {
		s.goOn(best, rest, first, now.node, a.to, cost+s.rate*float64(w.Open-now.Close-a.lag)+s.clock.at(w.Open)-s.clock.at(now.Close))
		return
	}
	span := g.span(lag)
	cost += s.rate*float64(lag-a.lag) + g.after(now.cell, span)
	early := first + now.cell + span.cells - rest.first[a.to]
	for at := max(early, first); at <= max(early+1, first) && at < rest.offset[a.to+1]; at++ {
		s.goOn(best, rest, at, now.node, a.to, cost)
	}
}

// wait makes the front of a cell between two windows: that of the next opening, dearer by the wait.
func (s *sweep) wait(best *front, t *table, node instance.Node, until, opens model.Time) {
	best.plain, best.walks = math.Inf(1), best.walks[:0]
	if at, ok := t.at(node, s.hope.grid.cell(opens)); ok {
		c, cost := &t.cells[at], s.rate*float64(opens-until)+s.clock.at(opens)-s.clock.at(until)
		w := completion{c.cost, c.memory}
		for i := c.others; w.memory != 0; w, i = t.walks[i], i+1 {
			best.walks = append(best.walks, completion{cost + w.cost, w.memory})
		}
		best.plain = cost + w.cost
	}
}

// goOn considers the walks that take a step of the given cost, and then those of a cell.
func (s *sweep) goOn(best *front, rest *table, at int, from, to instance.Node, cost float64) {
	c := &rest.cells[at]
	for w, i := (completion{c.cost, c.memory}), c.others; cost+w.cost < best.plain; w, i = rest.walks[i], i+1 {
		s.work += walkWork
		if m := s.pass.ng.carry(w.memory|1, to, from); m&1 == 0 {
			best.consider(cost+w.cost, m)
		}
		if w.memory == 0 {
			return
		}
	}
}

// cheapestEnd is the least cost of ending a trip at a moment.
func (s *sweep) cheapestEnd(now *moment) float64 {
	from, cell := now.node, now.cell
	g, home, least := &s.hope.grid, &s.homes[from], math.Inf(1)
	if !s.pass.graph.Has(from, instance.Depot) {
		return least
	}
	if lag := s.lagFrom(now, home); now.Open+lag <= s.course.vehicleType.Shift.Close {
		least = home.cost + s.rate*float64(lag-home.lag) + g.after(cell, g.span(lag))
	}
	if open, ok := s.openEnd(from); ok && now.Open+open.lag <= s.course.vehicleType.Shift.Close {
		price := g.after(cell, g.span(open.lag))
		if s.holds {
			price = s.clock.at(s.course.vehicleType.Shift.Close) - s.clock.at(now.Close)
		}
		least = min(least, open.cost+price)
	}
	return least
}

// leastLateness is the least price of serving an order no sooner than the given time.
func (s *sweep) leastLateness(order instance.Node, soonest model.Time) float64 {
	at := &s.course.calls[order]
	if at.lateCost == 0 || at.slots[0].window != at.slots[len(at.slots)-1].window {
		return 0
	}
	return s.pass.duals.Weight * float64(at.lateCost) * float64(max(0, soonest-at.slots[0].due))
}
