package replan

import (
	"iter"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/reasons"
)

// leeways are how far the repairs, one after the other, may move a service that could stay where it is.
var leeways = [...]model.Time{10 * 60, 45 * 60}

// Repairs yields narrower forms of the open problem, for as long as an order that might
// fit is left out. A search of the whole problem would place it wherever was cheapest,
// and would call a spare vehicle out at the first difficulty. So the first repairs keep
// the other orders near their times, and all leave the spare vehicles at home.
func (st *Steadier) Repairs() iter.Seq[*model.Problem] {
	return func(yield func(*model.Problem) bool) {
		if st.quiet || !st.lacksAnOrder() {
			return
		}
		atWork, hasSpares := st.withoutSpares()
		for _, leeway := range leeways {
			if st.shiftPrice > 0 && (!yield(st.nearTheirTimes(atWork, leeway)) || !st.lacksAnOrder()) {
				return
			}
		}
		if hasSpares {
			yield(atWork)
		}
	}
}

// CallOut returns the form of the open problem in which spare vehicles take what the repairs
// have left out, and the other orders keep near their times. It returns nil if there is no call for that.
func (st *Steadier) CallOut() *model.Problem {
	if _, hasSpares := st.withoutSpares(); st.quiet || st.shiftPrice == 0 || !hasSpares || !st.lacksAnOrder() {
		return nil
	}
	p := st.nearTheirTimes(st.split.Open.Problem, leeways[0])
	p.RequireAll = false
	return p
}

// CalledOut counts the spare vehicles that a plan of the open trips puts to work.
func (st *Steadier) CalledOut(open *model.Plan) (count int) {
	for v, trips := range st.readTimed(open) {
		if len(trips) > 0 && st.isSpare(v) {
			count++
		}
	}
	return count
}

// isSpare reports whether a vehicle has not worked and is not expected to.
func (st *Steadier) isSpare(v int) bool {
	return len(st.split.Open.told[v]) == 0 && !st.split.tours[v].hasWorked()
}

func (st *Steadier) lacksAnOrder() bool {
	return slices.ContainsFunc(st.leftOut(), func(node instance.Node) bool {
		return reasons.Explain(st.split.Open.Problem, st.in.Orders[node].Index).Reason == model.ReasonFleetBusy
	})
}

// withoutSpares stands the spare vehicles down.
func (st *Steadier) withoutSpares() (p *model.Problem, hadSpares bool) {
	p = new(*st.split.Open.Problem)
	p.Vehicles, p.RequireAll = slices.Clone(p.Vehicles), false
	for v := range p.Vehicles {
		if canWork(&p.Vehicles[v]) && st.isSpare(v) {
			p.Vehicles[v].MaxTrips, hadSpares = 0, true
		}
	}
	return p, hadSpares
}

// nearTheirTimes cuts the windows of the orders that have a stop down to its time.
func (st *Steadier) nearTheirTimes(wide *model.Problem, leeway model.Time) *model.Problem {
	p := new(*wide)
	p.Orders = slices.Clone(p.Orders)
	for _, trips := range st.timed {
		for _, t := range trips {
			for i, start := range t.Starts {
				order := &p.Orders[st.in.Orders[t.Stops[i]].Index]
				order.Windows = within(order.Windows, model.Window{Open: start - leeway, Close: start + leeway})
			}
		}
	}
	return p
}

// within returns the parts of the windows that lie in limit, or all of them if none does.
func within(windows []model.Window, limit model.Window) []model.Window {
	var cut []model.Window
	for _, w := range windows {
		if w = (model.Window{Open: max(w.Open, limit.Open), Close: min(w.Close, limit.Close)}); w.Open <= w.Close {
			cut = append(cut, w)
		}
	}
	if cut == nil {
		return windows
	}
	return cut
}

// onlyOnTimeReports reports whether all the news is of stops that ended about as planned.
func (s *Split) onlyOnTimeReports() bool {
	news := s.day.news()
	if len(news) == 0 {
		return false
	}
	planned := map[string]model.Time{}
	for _, stop := range stopsOf(s.day.Current) {
		planned[stop.Order] = s.problem.Units.Time(stop.End)
	}
	return !slices.ContainsFunc(news, func(e model.Event) bool {
		end, known := planned[e.OrderID]
		late := model.Time(e.At.Unix()) - end
		return e.Type != model.StopDone && e.Type != model.StopFailed || !known || s.carried[e.OrderID] == nil || max(late, -late) > onTime
	})
}

// news returns the events that the replan answers. Unless they are named, they are those
// after the current plan's present, or else those that set it.
func (d Day) news() []model.Event {
	keep := func(wanted func(model.Event) bool) []model.Event {
		return slices.DeleteFunc(slices.Clone(d.Events), func(e model.Event) bool { return !wanted(e) })
	}
	if d.News != nil {
		return keep(func(e model.Event) bool { return slices.Contains(d.News, e.ID) })
	}
	if later := keep(func(e model.Event) bool { return e.At.After(d.Current.Present.Clock) }); len(later) > 0 {
		return later
	}
	return keep(func(e model.Event) bool { return e.At.Equal(d.Current.Present.Clock) })
}
