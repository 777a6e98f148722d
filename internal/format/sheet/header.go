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
	// own is set if the other subject could not have it.
	own bool
	// doubt says why the user must settle the meaning, and choices are the likely ones.
	doubt   string
	choices []string
	// values is kept by [header.values].
	values []cell
}

func (c *column) String() string { return fmt.Sprintf("column %.60q", c.title) }

// findHeader returns the first of the rows with the most known columns, among those that
// can tell rows apart, or nil. Without an id, a lone known title must be the table's first row.
func findHeader(t *table, day Day) *header {
	var best *header
	for at := range min(len(t.rows), headerDepth) {
		h := chooseSubject(newHeader(t, at, orders, day), newHeader(t, at, vehicles, day))
		if (h.has(fieldID) || h.tellsRowsApart() && (h.known > 1 || at == 0 && len(t.rows) > 1)) && (best == nil || h.known > best.known) {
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
		if choice := cmp.Or(day.Columns.find(s, c.title), day.Kept.find(s, c.title)); choice != "" {
			c.meaning, c.own, _ = parseMeaning(choice, s, day.Units) // [Mapping.Validate] reports a bad unit
			c.chosen = c.field != ""
		}
		if !c.chosen {
			c.meaning, c.own = interpret(cell.text, s, day.Units)
		}
		h.columns = append(h.columns, c)
		if c.field != "" {
			h.known++
		}
		if c.own {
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
	name := filepath.Base(asOrders.table.name)
	// A fleet may have places and hours too.
	onlyPlacesAndHours := !slices.ContainsFunc(asOrders.columns, func(c column) bool {
		return c.own && !slices.Contains([]field{fieldLat, fieldLon, fieldLocation, fieldStart, fieldEnd, fieldSpan}, c.field)
	})
	hasCapacity := slices.ContainsFunc(asVehicles.columns, func(c column) bool { return c.own && c.field == fieldAmount })
	switch {
	case onlyPlacesAndHours && (hasCapacity || asVehicles.own > 0 && namedForVehicles.MatchString(name) && !asOrders.has(fieldID)):
		return asVehicles
	case asOrders.own > asVehicles.own, asOrders.own == asVehicles.own && asOrders.own > 0 && asOrders.has(fieldVehicles):
	case asOrders.own < asVehicles.own, namedForVehicles.MatchString(name):
		return asVehicles
	default:
		asOrders.undecided = !namedForOrders.MatchString(name) && !slices.ContainsFunc([]field{fieldAddress, fieldPosition, fieldCustomer}, asOrders.has)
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
	if c.values != nil {
		return c.values
	}
	for i, r := range h.body() {
		if i == len(h.body())-1 && total.MatchString(r.cell(0).text) {
			break
		}
		if value := r.cell(c.index); !value.blank() && !h.decorative(r) {
			cells = append(cells, value)
		}
	}
	c.values = cells
	return cells
}
