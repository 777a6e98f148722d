package travel

import "math"

// Table holds a depot's travel rows. The zero value is a table with no row for
// today's places, which differs from having no table: none of its legs can be
// driven unless a router knows them.
type Table struct {
	// locations numbers the names, which a million rows repeat.
	locations map[string]int32
	rows      []row
}

// row has NaN for a NULL.
type row struct {
	from, to        int32
	seconds, metres float64
}

// Add records a row. A leg whose seconds are nil cannot be driven. Rows about
// places that the day does not visit are ignored.
func (t *Table) Add(from, to string, seconds, metres *float64) {
	t.rows = append(t.rows, row{t.number(from), t.number(to), orNaN(seconds), orNaN(metres)})
}

func (t *Table) number(location string) int32 {
	n, known := t.locations[location]
	if !known {
		if t.locations == nil {
			t.locations = map[string]int32{}
		}
		n = int32(len(t.locations))
		t.locations[location] = n
	}
	return n
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
