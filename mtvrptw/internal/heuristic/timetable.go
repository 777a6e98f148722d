package heuristic

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/model"
)

// The algebra alone cannot time a day with breaks, traffic, soft windows or docks, and
// the summaries that the search keeps leave out rides back and a day's changing ends.
// In such a problem the algebra is a filter that lets too much through, and each day
// has a timetable from the scheduler.

// timeDays gives a timetable to each changed day that lacks one, and reports whether it could.
func (p *plan) timeDays() bool {
	if !p.problem.scheduled {
		return true
	}
	days := p.journal.savedDays
	for i := range days {
		if d := days[i].day; !d.timed {
			p.scheduler.Hold(int(d.vehicle), nil)
		}
	}
	for i := range days {
		d := days[i].day
		if d.timed {
			continue
		}
		if len(d.trips) == 0 {
			d.timetable.CopyFrom(&scheduler.Timetable{})
		} else if _, ok := p.time(d, nil, stop{}, math.MaxInt64); ok {
			p.scheduler.Write(&d.timetable)
		} else {
			return false
		}
		p.adopt(d)
	}
	return true
}

// time asks the scheduler for the price of d's time, with a new stop if at is not nil.
func (p *plan) time(d *day, at *insertion, added stop, limit model.Cost) (model.Cost, bool) {
	s, alone := p.scheduler, -1
	if at != nil && at.trip == nil {
		alone = at.at
	}
	s.Begin(int(d.vehicle))
	for k := 0; k <= len(d.trips); k++ {
		if k == alone {
			s.Load()
			s.Serve(added.node, int(added.window))
			s.Return(k == len(d.trips))
		}
		if k == len(d.trips) {
			break
		}
		t := d.trips[k]
		s.Load()
		for i := 1; i < len(t.visits); i++ {
			if at != nil && at.trip == t && at.at == i {
				s.Serve(added.node, int(added.window))
			}
			if v := &t.visits[i]; v.node != instance.Depot {
				s.Serve(v.node, int(v.window))
			}
		}
		s.Return(k == len(d.trips)-1 && alone <= k)
	}
	return s.Time(p.problem.effort, limit)
}

// adopt makes d's timetable count: its cost, and its hold on the docks.
func (p *plan) adopt(d *day) {
	if p.problem.scheduled {
		more := d.timetable.Cost - d.timeCost
		p.value.Cost, d.cost, d.timeCost, d.timed = p.value.Cost+more, d.cost+more, d.timetable.Cost, true
		p.scheduler.Hold(int(d.vehicle), d.timetable.Loadings)
	}
}

// enlist keeps an insertion that has passed the filter, if it is among the cheapest.
func (ins *inserter) enlist(candidate insertion) {
	at := len(ins.shortlist)
	for at > 0 && ins.shortlist[at-1].cost > candidate.cost {
		at--
	}
	if ins.shortlist = slices.Insert(ins.shortlist, at, candidate); len(ins.shortlist) >= ins.most {
		ins.shortlist = ins.shortlist[:ins.most]
		ins.best.cost = ins.shortlist[ins.most-1].cost
	}
}

// choose times the shortlist, cheapest first, until no estimate is likely to beat the best
// true cost. The others' estimates are taken to fall short by half as much as the best's.
func (ins *inserter) choose() {
	if !ins.problem.scheduled {
		return
	}
	ins.best.cost = ins.limit
	var shortfall model.Cost
	for i := range ins.shortlist {
		c := &ins.shortlist[i]
		if c.cost+shortfall/2 >= ins.best.cost {
			break
		}
		others := c.untimed - c.day.timeCost
		if cost, ok := ins.plan.time(c.day, c, stop{ins.node, c.window}, ins.best.cost-others); ok {
			ins.best = *c
			ins.best.cost, shortfall = others+cost, max(0, others+cost-c.cost)
			ins.plan.scheduler.Write(&ins.timetable)
		}
	}
	ins.shortlist = ins.shortlist[:0]
}
