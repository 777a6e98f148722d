package sheet

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tripd/tripd/internal/text/spelling"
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
}

func (c *column) String() string { return fmt.Sprintf("column %.60q", c.title) }

// findHeader returns the first of the rows with the most known columns, one of
// them an id, or nil.
func findHeader(t *table, units []string) *header {
	var best *header
	for at := range min(len(t.rows), headerDepth) {
		h := chooseSubject(newHeader(t, at, orders, units), newHeader(t, at, vehicles, units))
		if h.has(fieldID) && (best == nil || h.known > best.known) {
			best = h
		}
	}
	return best
}

func newHeader(t *table, at int, s subject, units []string) *header {
	h := &header{table: t, at: at, subject: s}
	for i, c := range t.rows[at].cells {
		m, own := interpret(c.text, s, units)
		h.columns = append(h.columns, column{m, c.text, i})
		if m.field != "" {
			h.known++
		}
		if own {
			h.own++
		}
	}
	h.dropSpareIDs()
	return h
}

// dropSpareIDs reads "No." beside "Order" as a mere count of the rows.
func (h *header) dropSpareIDs() {
	counts := func(c column) bool {
		return c.field == fieldID && slices.Contains([]string{"no", "nr", "number", "ref", "reference"}, strings.Join(words(c.title), ""))
	}
	if slices.ContainsFunc(h.columns, func(c column) bool { return c.field == fieldID && !counts(c) }) {
		for i, c := range h.columns {
			if counts(c) {
				h.columns[i].field = fieldRemark
			}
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

// vet refuses a header that could be misread, and warns of the columns that it
// does not know.
func (h *header) vet(out *Contents) error {
	var faults []error
	refuse := func(field, cause string) {
		faults = append(faults, h.table.fault(h.table.rows[h.at], field, "", cause))
	}
	if h.undecided {
		refuse("", `these columns could be of orders or of vehicles; call the id column "order" or "vehicle"`)
	}
	first := map[meaning]*column{}
	for i := range h.columns {
		c := &h.columns[i]
		key := meaning{field: c.field, unit: c.unit, window: c.window}
		switch {
		case c.field == fieldRemark, c.field.isText(), c.field == "" && strings.HasPrefix(c.title, "#"):
		case c.field == "":
			if cause := h.suspect(c); cause != "" {
				refuse(c.String(), cause+`; rename it, or begin it with "#" to have it ignored`)
			} else if c.title != "" {
				out.Warnings = append(out.Warnings, fmt.Sprintf("%s: %s is unknown and is ignored", h.table.name, c))
			}
		case first[key] != nil:
			refuse(c.String(), fmt.Sprintf("means the same as %s; keep one", first[key]))
		default:
			first[key] = c
		}
	}
	return errors.Join(faults...)
}

// A column of figures under a ruleWord is too likely a rule to be ignored.
var (
	figure   = regexp.MustCompile(`^\d`)
	ruleWord = regexp.MustCompile(`^(max|min|cost|window|shift|break|pickup|service|loading)|demand|capacity|weight|volume|pallet|crate|kg$`)
)

// suspect says why an unknown column seems to hold a rule, or returns "".
func (h *header) suspect(c *column) string {
	key, names := strings.Join(words(fmt.Sprintf("%.60s", c.title)), ""), dictionary[h.subject]
	if key == "" {
		return ""
	}
	var known []string
	for _, k := range slices.Sorted(maps.Keys(names)) {
		if f := names[k].field; f != fieldRemark && !f.isText() {
			known = append(known, names[k].spelling)
		}
	}
	for _, unit := range commonUnits {
		known = append(known, unit, amountWords[h.subject][0]+"_"+unit)
	}
	known = append(known, amountWords[h.subject][0], "weight")
	nearest := spelling.Nearest(key, known)
	misspelt := spelling.Edits(key, strings.ReplaceAll(nearest, "_", "")) <= min(2, len(key)/3) && len(key) > 3
	holds := func(pattern *regexp.Regexp) bool {
		return slices.ContainsFunc(h.body(), func(r row) bool { return pattern.MatchString(r.cell(c.index).text) })
	}
	switch {
	case misspelt, ruleWord.MatchString(key) && holds(figure):
		return fmt.Sprintf("is unknown; the nearest known one is %q", nearest)
	case holds(clockLike):
		return "is unknown, yet holds times of day"
	}
	return ""
}
