package sheet

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// headerDepth is how many rows may hold the header or stand above it.
const headerDepth = 30

// header is the row that names a table's columns.
type header struct {
	table   *table
	at      int
	subject subject
	columns []column
	// known counts the columns that have a meaning, and own those among them that
	// the other subject could not have.
	known, own int
	// undecided is set if nothing tells whether the rows are orders or vehicles.
	undecided bool
}

type column struct {
	meaning
	title string
	index int
	// untitled says that the title is made up, and chosen that the meaning is the user's.
	untitled, chosen bool
	// doubt says why the user must settle the meaning, and choices are the likely ones.
	doubt   string
	choices []string
}

func (c *column) String() string { return fmt.Sprintf("column %.60q", c.title) }

// findHeader returns the first of the rows with the most known columns, one of
// them an id, or nil.
func findHeader(t *table, day Day) *header {
	var best *header
	for at := range min(len(t.rows), headerDepth) {
		h := chooseSubject(newHeader(t, at, orders, day), newHeader(t, at, vehicles, day))
		if h.has(fieldID) && (best == nil || h.known > best.known) {
			best = h
		}
	}
	return best
}

// guessHeader returns the first of the fullest rows, so that the user can be asked what
// its titles mean. It returns nil if the rows do not look like a table.
func guessHeader(t *table, day Day) *header {
	at, most := 0, 0
	for i, r := range t.rows[:min(len(t.rows), headerDepth)] {
		if n := r.filled(); n > most {
			at, most = i, n
		}
	}
	if most < 2 || at+1 == len(t.rows) || t.rows[at+1].filled() < 2 {
		return nil
	}
	return chooseSubject(newHeader(t, at, orders, day), newHeader(t, at, vehicles, day))
}

func newHeader(t *table, at int, s subject, day Day) *header {
	h := &header{table: t, at: at, subject: s}
	seen := map[string]int{}
	for i, cell := range t.rows[at].cells {
		c, key := column{title: cell.text, index: i, untitled: cell.text == ""}, strings.ToLower(cell.text)
		if seen[key]++; c.untitled {
			c.title = fmt.Sprintf("column %d", i+1)
		} else if seen[key] > 1 {
			c.title = fmt.Sprintf("%s (%d)", c.title, seen[key])
		}
		var own bool
		if choice := cmp.Or(day.Columns.find(s, c.title), day.Kept.find(s, c.title)); choice != "" {
			c.meaning, own, _ = parseMeaning(choice, s, day.Units) // [Mapping.Validate] reports a bad unit
			c.chosen = c.field != ""
		}
		if !c.chosen {
			c.meaning, own = interpret(cell.text, s, day.Units)
		}
		h.columns = append(h.columns, c)
		if c.field != "" {
			h.known++
		}
		if own {
			h.own++
		}
	}
	h.dropSpareIDs()
	return h
}

// dropSpareIDs reads "No." beside "Order" as a mere count of the rows. The id that the user
// has chosen outranks both.
func (h *header) dropSpareIDs() {
	rank := func(c column) int {
		switch {
		case c.field != fieldID:
			return 0
		case c.chosen:
			return 3
		case slices.Contains([]string{"no", "nr", "number", "ref", "reference"}, strings.Join(words(c.title), "")):
			return 1
		}
		return 2
	}
	best := 0
	for _, c := range h.columns {
		best = max(best, rank(c))
	}
	for i, c := range h.columns {
		if c.field == fieldID && rank(c) < best {
			h.columns[i].field = fieldRemark
		}
	}
}

var (
	namedForVehicles = regexp.MustCompile(`(?i)vehicle|fleet|vans|truck`)
	namedForOrders   = regexp.MustCompile(`(?i)order|deliver|stops`)
)

func chooseSubject(asOrders, asVehicles *header) *header {
	switch name := filepath.Base(asOrders.table.name); {
	case asOrders.own > asVehicles.own, asOrders.own == asVehicles.own && asOrders.own > 0 && asOrders.has(fieldVehicles):
	case asOrders.own < asVehicles.own, namedForVehicles.MatchString(name):
		return asVehicles
	default:
		asOrders.undecided = !namedForOrders.MatchString(name)
	}
	return asOrders
}

func (h *header) has(f field) bool {
	return slices.ContainsFunc(h.columns, func(c column) bool { return c.field == f })
}

// body returns the rows below the header.
func (h *header) body() []row { return h.table.rows[h.at+1:] }

// values returns the cells of a column that hold something.
func (h *header) values(c *column) (cells []cell) {
	for _, r := range h.body() {
		if value := r.cell(c.index); !value.blank() && !h.decorative(r) {
			cells = append(cells, value)
		}
	}
	return cells
}
