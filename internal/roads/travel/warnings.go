package travel

import "fmt"

// tally counts legs with one fault, and remembers the first as an example.
type tally struct{ count, from, to int }

func (t *tally) add(from, to int) {
	if t.count++; t.count == 1 {
		t.from, t.to = from, to
	}
}

func (m *matrix) warnings() []string {
	var missing tally
	for from, to := range m.gaps {
		missing.add(from, to)
	}
	var warnings []string
	warn := func(t tally, fault string) {
		if t.count == 1 {
			warnings = append(warnings, fmt.Sprintf("%s: the leg %s", fault, m.leg(t.from, t.to)))
		} else if t.count > 1 {
			warnings = append(warnings, fmt.Sprintf("%s: %d legs, such as the one %s", fault, t.count, m.leg(t.from, t.to)))
		}
	}
	warn(missing, "missing from the travel table, so cannot be driven")
	warn(m.noDistance, "no distance_m in the travel table, so cannot be driven")
	warn(m.negative, m.engine+" gave a negative distance, so the straight line's is used")
	return warnings
}

func (m *matrix) leg(from, to int) string {
	return fmt.Sprintf("from %.80q to %.80q", m.travel.Locations[from], m.travel.Locations[to])
}
