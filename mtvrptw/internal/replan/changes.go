package replan

import (
	"iter"

	"github.com/tripd/tripd/model"
)

// stopsOf yields each stop of a plan with its vehicle.
func stopsOf(plan *model.Plan) iter.Seq2[string, *model.Stop] {
	return func(yield func(string, *model.Stop) bool) {
		for _, day := range plan.Vehicles {
			for _, t := range day.Trips {
				for i := range t.Stops {
					if !yield(day.ID, &t.Stops[i]) {
						return
					}
				}
			}
		}
	}
}

// compare lists what changed, in the order of the plans' stops.
func compare(before, after *model.Plan) *model.Changes {
	type placement struct {
		vehicle string
		start   model.Instant
	}
	was := map[string]placement{}
	for vehicle, stop := range stopsOf(before) {
		was[stop.Order] = placement{vehicle, stop.Start}
	}
	changes := &model.Changes{Added: []string{}, Removed: []string{}, Moved: []model.Move{}, Shifted: []model.Shift{}}
	for vehicle, stop := range stopsOf(after) {
		old, ok := was[stop.Order]
		if !ok {
			changes.Added = append(changes.Added, stop.Order)
			continue
		}
		delete(was, stop.Order)
		if old.vehicle != vehicle {
			changes.Moved = append(changes.Moved, model.Move{Order: stop.Order, From: old.vehicle, To: vehicle})
		}
		if stop.Outcome == "" && !old.start.Clock.Equal(stop.Start.Clock) {
			changes.Shifted = append(changes.Shifted, model.Shift{Order: stop.Order, From: old.start, To: stop.Start})
		}
	}
	for _, stop := range stopsOf(before) {
		if _, gone := was[stop.Order]; gone {
			changes.Removed = append(changes.Removed, stop.Order)
		}
	}
	return changes
}
