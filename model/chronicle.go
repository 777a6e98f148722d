package model

import (
	"cmp"
	"slices"
)

// Chronicle returns the events in the order in which they happened, each id
// once. Events of one instant go by type, so that an order is added before it is
// cancelled and a vehicle goes down before it comes up, and then by id.
func Chronicle(events []Event) []Event {
	sorted := slices.SortedStableFunc(slices.Values(events), func(a, b Event) int {
		return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.Type, b.Type), cmp.Compare(a.ID, b.ID))
	})
	seen := make(map[string]bool, len(events))
	return slices.DeleteFunc(sorted, func(e Event) bool {
		repeated := seen[e.ID]
		seen[e.ID] = true
		return repeated
	})
}

// Standing is [Chronicle] without the events that are retracted. A retraction can
// itself be retracted, and its event then stands again.
func Standing(events []Event) []Event {
	retractions := map[string][]string{}
	for _, e := range events {
		if e.Type == EventRetracted {
			retractions[e.EventID] = append(retractions[e.EventID], e.ID)
		}
	}
	standing := Chronicle(events)
	if len(retractions) == 0 {
		return standing
	}
	// An entry is made before it is known, which ends a ring of retractions.
	known := map[string]bool{}
	var stands func(id string) bool
	stands = func(id string) bool {
		if _, asked := known[id]; !asked {
			known[id] = true
			known[id] = !slices.ContainsFunc(retractions[id], stands)
		}
		return known[id]
	}
	return slices.DeleteFunc(standing, func(e Event) bool { return !stands(e.ID) })
}
