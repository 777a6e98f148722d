package timetable

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
)

// loading is a time during which a dock of a base is held.
type loading struct {
	base     int
	from, to moment
}

// overfull returns one more loading at once than their base has docks, or nil. Loadings
// that had their docks already may be too many by themselves, which is no fault of these.
func overfull(in *instance.Instance, own []loading, t times) []loading {
	all := slices.Clone(own)
	for base := range in.Bases {
		for _, w := range in.Bases[base].Docked {
			all = append(all, loading{base, clock(w.Open), clock(w.Close)})
		}
	}
	var held []loading
	for _, l := range all {
		at, docks := t.of(l.from), in.Bases[l.base].Depot.Docks
		held = held[:0]
		for i, m := range all {
			if m.base == l.base && t.of(m.from) <= at && at < t.of(m.to) && (i < len(own) || len(held) > 0) {
				held = append(held, m)
			}
		}
		if docks > 0 && len(held) > docks {
			return held[:docks+1]
		}
	}
	return nil
}

// overfullDocks separates loadings that are too many. Intervals that overlap in pairs share
// a moment, so in any plan two of them follow one another, or one takes no time.
func (s *search) overfullDocks(t times) (alternatives [][]precedence) {
	var own []loading
	for _, d := range s.days {
		for _, trip := range d.trips {
			own = append(own, loading{d.vehicleType.Roads.Base, trip.loadStart, trip.departure})
		}
	}
	held := overfull(s.in, own, t)
	for _, a := range held {
		for _, b := range held {
			alternatives = append(alternatives, []precedence{{a.to, b.from}})
		}
	}
	return alternatives
}

// fitsDocks reports whether each of a timed plan's loadings has a dock.
func fitsDocks(in *instance.Instance, plan [][]instance.Trip) bool {
	var own []loading
	for vehicle, day := range plan {
		for _, trip := range day {
			own = append(own, loading{in.Types[in.TypeOf[vehicle]].Roads.Base, clock(trip.Start), clock(trip.Departure)})
		}
	}
	return overfull(in, own, times{0}) == nil
}
