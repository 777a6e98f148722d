package scheduler

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// A Timetable holds the times of one vehicle's day.
type Timetable struct {
	// Loadings runs, for each trip, from its load start to its departure.
	Loadings []model.Window
	// Times holds, trip by trip, the start of each service and then the return.
	Times []model.Time
	Rests []model.Window
	// Cost is the price of the day's time and of its lateness.
	Cost model.Cost
}

// CopyFrom makes t the same as other, in memory of its own.
func (t *Timetable) CopyFrom(other *Timetable) {
	t.Loadings, t.Times = append(t.Loadings[:0], other.Loadings...), append(t.Times[:0], other.Times...)
	t.Rests, t.Cost = append(t.Rests[:0], other.Rests...), other.Cost
}

// Write puts the timing that [Scheduler.Time] found into t, without the breaks that
// turned out not to be owed.
func (s *Scheduler) Write(t *Timetable) {
	t.CopyFrom(&Timetable{Cost: s.best.score.cost})
	starts := s.best.starts
	for _, trip := range s.trips {
		t.Loadings = append(t.Loadings, model.Window{Open: starts[trip.loading], Close: starts[trip.loading] + s.steps[trip.loading].work})
		t.Times = append(t.Times, starts[trip.loading+1:trip.home+1]...)
	}
	for _, r := range s.best.rests {
		if s.vehicleType.Breaks[r.which].Owed(starts[0], starts[len(starts)-1]) {
			t.Rests = append(t.Rests, r.Window)
		}
	}
}

// Trips gives the timetable's times to the day that it was made for.
func (t *Timetable) Trips(day [][]instance.Node) []instance.Trip {
	trips, times, rests := make([]instance.Trip, len(day)), slices.Clone(t.Times), t.Rests
	for k, stops := range day {
		n, loading := len(stops), t.Loadings[k]
		trips[k] = instance.Trip{Stops: stops, Start: loading.Open, Duration: times[n] - loading.Open, Departure: loading.Close, Starts: times[:n:n]}
		for ; len(rests) > 0 && (rests[0].Open < times[n] || k == len(day)-1); rests = rests[1:] {
			trips[k].Rests = append(trips[k].Rests, rests[0])
		}
		times = times[n+1:]
	}
	return trips
}

// TimetableOf returns the times of a vehicle's trips.
func TimetableOf(in *instance.Instance, vehicle int, day []instance.Trip) Timetable {
	t := Timetable{Loadings: Loadings(day), Cost: in.TimeCost(vehicle, day)}
	for _, trip := range day {
		t.Times, t.Rests = append(append(t.Times, trip.Starts...), trip.Return()), append(t.Rests, trip.Rests...)
	}
	return t
}

// Sequences returns the stops of each trip.
func Sequences(day []instance.Trip) [][]instance.Node {
	sequences := make([][]instance.Node, len(day))
	for k, t := range day {
		sequences[k] = t.Stops
	}
	return sequences
}

func (s *Scheduler) result(day [][]instance.Node) []instance.Trip {
	var t Timetable
	s.Write(&t)
	return t.Trips(day)
}
