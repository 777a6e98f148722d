package instance

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// Relaxed returns an instance with the same nodes and vehicle types, in which each trip
// of any plan has a timing that lies within its own and costs no more.
//
// A rule that only adds cost or forbids something needs no change for that, since
// [Roads.Timings] ignores it. A rule that loosens the problem is granted to every trip:
// lateness is free, no trip of a preloaded vehicle loads, and none of a vehicle with an
// open end drives home.
func (in *Instance) Relaxed() *Instance {
	p := *in.problem
	spared := func(v model.Vehicle) bool { return v.Preloaded || v.OpenEnd }
	if !slices.ContainsFunc(p.Vehicles, spared) && !slices.ContainsFunc(in.Orders, func(o Order) bool { return o.MaxLate > 0 }) {
		return in
	}
	p.Orders, p.Vehicles, p.Bases = slices.Clone(p.Orders), slices.Clone(p.Vehicles), nil
	p.Travel = openEnds{p.Travel}
	for i := range p.Vehicles {
		v := &p.Vehicles[i]
		base := *in.problem.BaseOf(v)
		base.ID = fmt.Sprintf("%q %t %t", v.Base, v.Preloaded, v.OpenEnd)
		if v.Preloaded {
			base.Setup = 0
		}
		if v.OpenEnd {
			base.Place = ^base.Place
		}
		if v.Base = base.ID; p.BaseOf(v) == &p.Depot {
			p.Bases = append(p.Bases, base)
		}
	}
	for node := Node(1); node < in.Nodes(); node++ {
		o := &p.Orders[in.Orders[node].Index]
		o.Windows, o.MaxLate = joined(in.Orders[node].Allowed), 0
		if slices.ContainsFunc(in.Types, func(f VehicleType) bool { return f.Preloaded && f.Carries[node] }) {
			o.Loading = 0
		}
	}
	relaxed := New(&p, in.attached)
	relaxed.Rules = in.Rules
	return relaxed
}

// openEnds has a twin for each place, numbered by its complement, that is reached at once
// from anywhere.
type openEnds struct{ travel model.Travel }

func (t openEnds) Leg(from, to model.Place) model.Leg {
	if to < 0 {
		return model.Leg{}
	}
	return t.travel.Leg(max(from, ^from), to)
}

// joined makes one window of those that touch.
func joined(windows []model.Window) (all []model.Window) {
	for _, w := range windows {
		if last := len(all) - 1; last >= 0 && w.Open <= all[last].Close+1 {
			all[last].Close = w.Close
		} else {
			all = append(all, w)
		}
	}
	return all
}
