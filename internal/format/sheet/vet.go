package sheet

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tripd/tripd/internal/text/spelling"
)

// vet questions each column that could be misread, and warns of those that it ignores.
func (r *reader) vet() {
	r.vetID()
	first := map[meaning]*column{}
	for i := range r.columns {
		c := &r.columns[i]
		key := meaning{field: c.field, window: c.window}
		if c.field.isAmount() {
			key.unit = c.unit
		}
		switch {
		case c.field == fieldRemark, c.field.isText(), c.field == "" && strings.HasPrefix(c.title, "#"):
		case c.field == "":
			if cause := r.suspect(c); cause != "" && !c.untitled {
				c.question(cause, anyMeaning, string(fieldRemark))
			} else if !c.untitled && c.doubt == "" {
				r.warn("%s is unknown and is ignored", c)
			}
		case first[key] != nil:
			c.question(fmt.Sprintf("means the same as %s", first[key]), string(fieldRemark))
		default:
			first[key] = c
			r.vetUnit(c)
		}
	}
	r.vetClocks()
}

func (r *reader) vetID() {
	id := &r.columns[max(0, slices.IndexFunc(r.columns, func(c column) bool { return c.field == fieldID }))]
	switch {
	case r.undecided:
		id.question("these columns could be of orders or of vehicles", idWords[orders], idWords[vehicles])
	case id.field != fieldID:
		id.question("no column is known to tell the rows apart", string(fieldID))
	}
}

func (r *reader) warn(format string, args ...any) {
	r.out.Warnings = append(r.out.Warnings, r.table.name+": "+fmt.Sprintf(format, args...))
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
