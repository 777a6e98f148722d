package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/tripd/tripd/model"
)

// read takes the rows of every table that has a header, vehicles first. A file needs one.
// Beside an error it returns what it made of the columns.
func read(name string, tables []*table, day Day) (*Contents, error) {
	c := &Contents{Zeros: map[string][]string{}}
	calendar, err := model.NewCalendar(cmp.Or(day.Date, "2000-01-01"), cmp.Or(day.Timezone, "UTC"))
	if err != nil {
		return c, err
	}
	headers, err := chooseHeaders(name, tables, day, c)
	if err != nil {
		return c, err
	}
	var doubts []error
	for _, s := range []subject{vehicles, orders} {
		h := headers[s]
		if h == nil || s == orders && day.FleetOnly {
			continue
		}
		if len(c.Vehicles) > 0 {
			day = day.WithFleet(c.Vehicles)
			h = newHeader(h.table, h.at, s, day)
		}
		r := newReader(h, day, calendar, c)
		if r.vet(); h.doubts() == nil {
			r.readRows()
			r.vetLoads()
		}
		c.Columns, doubts = append(c.Columns, h.account(day)...), append(doubts, h.doubts())
	}
	if errors.Join(doubts...) != nil || c.fatal {
		return c, errors.Join(append(doubts, c.faults...)...)
	}
	return c, nil
}

var namedForDepots = regexp.MustCompile(`(?i) sheet "depots?"$`)

// chooseHeaders finds at most one table of each subject. One without ids counts only
// where it is plainly wanted, since a workbook may hold a list of customers too.
func chooseHeaders(name string, tables []*table, day Day, c *Contents) (map[subject]*header, error) {
	found := make([]*header, len(tables))
	for i, t := range tables {
		if len(tables) == 1 || !namedForDepots.MatchString(t.name) {
			found[i] = findHeader(t, day)
		}
	}
	if !slices.ContainsFunc(found, func(h *header) bool { return h != nil }) {
		if i := slices.IndexFunc(tables, func(t *table) bool { return guessHeader(t, day) != nil }); i >= 0 {
			found[i] = guessHeader(tables[i], day)
		}
	}
	plain := func(h *header) bool { return h != nil && (h.has(fieldID) || h.own > 0 && h.hasRules()) }
	chosen := map[subject]*header{}
	for i, h := range found {
		outranked := h != nil && !h.has(fieldID) && slices.ContainsFunc(found, func(other *header) bool {
			return plain(other) && (!plain(h) || other.subject == h.subject && other.has(fieldID))
		})
		switch t := tables[i]; {
		case len(t.rows) == 0:
		case h == nil || outranked:
			c.Warnings = append(c.Warnings, t.name+" is ignored: it has no header of orders or vehicles")
		case chosen[h.subject] != nil:
			return nil, &model.InputError{Where: t.name, Cause: fmt.Sprintf("holds %s, and so does %s; keep one, or hide the other", h.subject, chosen[h.subject].table.name)}
		default:
			chosen[h.subject] = h
		}
	}
	if len(chosen) == 0 {
		return nil, &model.InputError{Where: name, Cause: "is not a problem JSON, Solomon or VRPLIB file, and has no header row of orders or vehicles"}
	}
	return chosen, nil
}

func (h *header) hasRules() bool {
	return slices.ContainsFunc([]field{fieldAmount, fieldPickup, fieldStart, fieldEnd, fieldSpan, fieldService}, h.has)
}
