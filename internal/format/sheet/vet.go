package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// vet questions each column that could be misread, and warns of those that it ignores.
func (r *reader) vet() {
	if r.vetPlane() {
		return
	}
	r.vetSubject()
	first := map[meaning]*column{}
	for i := range r.columns {
		c := &r.columns[i]
		if !c.chosen {
			r.reconsider(c)
		}
		key := meaning{field: c.field, window: c.window}
		if c.field.isAmount() {
			key.unit = c.unit
		}
		switch {
		case c.field == "" && strings.HasPrefix(c.title, "#"):
		case c.field == "":
			r.vetUnknown(c)
		case first[key] != nil && !c.field.mayRepeat():
			c.question(fmt.Sprintf("means the same as %s", first[key]), string(fieldRemark))
		default:
			first[key] = c
			r.vetUnit(c)
			r.vetValues(c)
		}
	}
	r.vetClocks()
}

var planeTitle = regexp.MustCompile(`^([xy]|[xy]coord\w*|coord\w*[xy])$`)

// vetPlane reports whether the only places are x and y. Nothing else is then worth asking.
func (r *reader) vetPlane() (found bool) {
	if r.subject == vehicles || slices.ContainsFunc([]field{fieldLat, fieldLon, fieldPosition, fieldLocation}, r.has) {
		return false
	}
	for i := range r.columns {
		if c := &r.columns[i]; c.field == "" && planeTitle.MatchString(phrase(c.title)) && len(r.values(c)) > 0 {
			axis := fieldLon
			if strings.Contains(phrase(c.title), "y") {
				axis = fieldLat
			}
			c.question("seems to hold points on a plane, but a sheet needs degrees. Solomon's table is read from its own text file, "+
				"which has the vehicles' NUMBER and CAPACITY too", string(axis), string(fieldRemark))
			found = true
		}
	}
	return found
}

func (r *reader) vetSubject() {
	id := &r.columns[max(0, slices.IndexFunc(r.columns, func(c column) bool { return c.field == fieldID }))]
	switch {
	case r.undecided:
		id.question("these columns could be of orders or of vehicles", idWords[orders], idWords[vehicles])
	case !r.tellsRowsApart():
		id.question("no column is known to hold an id, a name or a place", string(fieldID))
	}
}

// reconsider lets the cells decide where a title has two usual meanings.
func (r *reader) reconsider(c *column) {
	title := phrase(c.title)
	holds := func(test func(string) bool) bool {
		return slices.ContainsFunc(r.values(c), func(v cell) bool { return test(v.text) })
	}
	switch {
	case len(r.values(c)) == 0 && (c.field == fieldPlace || c.field == fieldKind):
		c.field = fieldRemark
	case title == "state" && holds(func(text string) bool { return len(text) > 2 && standingOf(text, r.subject) != unknownStanding }):
		c.field = fieldStatus
	case c.field == fieldPickup && c.unit == "" && holds(func(text string) bool { return kindOf(text) != unknownKind }):
		c.field = fieldKind
	case c.field == fieldKind && !holds(func(text string) bool { return kindOf(text) > delivery }):
		// It sorts the orders in some other way.
		if c.field = fieldRemark; holds(r.day.hasSkill) {
			c.field = ""
		}
	case (c.field == fieldActive || c.field == fieldCancelled) && !c.own && title != "active" &&
		r.none(c, func(text string) bool { return isYesOrNo(text) || standingOf(text, r.subject) != unknownStanding }):
		c.field = "" // "Workshop" may name one, and "Available" hold hours
	case c.field == fieldPosition && !holds(func(text string) bool { return coordinates.MatchString(fold(text)) }):
		c.field = ""
	}
}

// vetValues questions a column whose cells do not bear out its title.
func (r *reader) vetValues(c *column) {
	ignore := string(fieldRemark)
	switch c.field {
	case fieldStatus:
		if odd := r.odd(c, func(text string) bool { return r.standing(c, text) != unknownStanding }); odd != "" {
			c.question(fmt.Sprintf(`does not say whether to plan rows marked %q: "status" plans them, and leaves out any words after its colon`, odd), "status", "status:"+odd)
		}
	case fieldKind:
		if odd := r.odd(c, func(text string) bool { return kindOf(text) != unknownKind }); odd != "" && !c.chosen {
			c.question(fmt.Sprintf(`names pickups or the depot, but also %q, which "type" takes for deliveries`, odd), string(fieldKind), ignore)
		}
	case fieldPriority:
		// In A, B, C the C is not critical.
		if odd := r.odd(c, func(text string) bool {
			return len(text) > 1 || priorities.find(text) > 0 || bareNumber.MatchString(text)
		}); odd != "" {
			c.question(fmt.Sprintf("holds %q, whose rank is unknown; write numbers, or low, normal, high and critical", odd), ignore)
		}
	case fieldSpan:
		if r.none(c, func(text string) bool { return strings.Contains(text, "-") || rangeSeparator.MatchString(text) }) && !c.chosen {
			c.question("must be a range such as 08:00-10:00, and no row has one", r.subject.word(fieldStart), r.subject.word(fieldEnd), ignore)
		}
	case fieldVehicles:
		known := func(text string) bool {
			return slices.ContainsFunc(list(text), func(name string) bool { return len(r.day.vehiclesCalled(name)) > 0 })
		}
		if len(r.day.Fleet) > 0 && r.none(c, known) && !c.chosen {
			c.question("names no vehicle or driver of the fleet, so no vehicle could take these orders", string(fieldVehicles), ignore)
		}
	case fieldPlace:
		c.question("says where a vehicle is, but vehicles start at the depot, or at a base that the problem JSON describes", ignore)
	}
}

// odd lists the first few of a column's values that are not known.
func (r *reader) odd(c *column, known func(string) bool) string {
	const most = 8
	var odd []string
	for _, v := range r.values(c) {
		if text := fmt.Sprintf("%.40s", v.text); len(odd) < most && !known(v.text) && !slices.Contains(odd, text) {
			odd = append(odd, text)
		}
	}
	return strings.Join(odd, ",")
}

// none reports whether the column has values, and none passes the test once folded.
func (r *reader) none(c *column, test func(string) bool) bool {
	values := r.values(c)
	return len(values) > 0 && !slices.ContainsFunc(values, func(v cell) bool { return test(fold(v.text)) })
}

func (r *reader) warn(format string, args ...any) {
	r.out.Warnings = append(r.out.Warnings, r.table.name+": "+fmt.Sprintf(format, args...))
}
