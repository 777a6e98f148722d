package report

import "github.com/tripd/tripd/model"

// Change is what a new version did to one order.
type Change struct {
	Order *model.Order
	// Kind is added, removed, moved or shifted.
	Kind   string
	Detail string
}

// Sentence says it in a line.
func (c Change) Sentence() string {
	switch c.Kind {
	case "removed":
		return Name(c.Order) + " loses its stop"
	case "added":
		return Name(c.Order) + " gets a stop"
	case "moved":
		return Name(c.Order) + " moves " + c.Detail
	}
	return Name(c.Order) + " is " + c.Detail
}

// Changes spells out the differences from the version before, the weightiest first.
func (r *Report) Changes(changes *model.Changes) []Change {
	if changes == nil {
		return nil
	}
	var list []Change
	for _, id := range changes.Removed {
		list = append(list, Change{Order: r.Order(id), Kind: "removed"})
	}
	for _, id := range changes.Added {
		list = append(list, Change{Order: r.Order(id), Kind: "added"})
	}
	for _, move := range changes.Moved {
		list = append(list, Change{r.Order(move.Order), "moved", "from " + move.From + " to " + move.To})
	}
	for _, shift := range changes.Shifted {
		from, to := r.Problem.Units.Time(shift.From), r.Problem.Units.Time(shift.To)
		by := r.Span(to-from) + " later"
		if to < from {
			by = r.Span(from-to) + " earlier"
		}
		list = append(list, Change{r.Order(shift.Order), "shifted", "now " + r.Clock(to) + ", " + by})
	}
	return list
}
