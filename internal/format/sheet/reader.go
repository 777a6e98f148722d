package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tripd/tripd/model"
)

// reader turns the rows under one header into orders or vehicles.
type reader struct {
	*header
	day      Day
	calendar *model.Calendar
	out      *Contents
	// marks and fractionalTimes are what the table as a whole shows of its style.
	marks           marks
	fractionalTimes bool
	// wordedPriority says that some priority is a word. An empty cell is then "normal".
	wordedPriority bool
	// width runs to the last column that has a title.
	width int
	// rowOf finds the row that an id was first seen in.
	rowOf map[string]int
}

func newReader(h *header, day Day, calendar *model.Calendar, out *Contents) *reader {
	r := &reader{
		header: h, day: day, calendar: calendar, out: out,
		marks: h.findMarks(), fractionalTimes: h.hasFractionalTimes(), rowOf: map[string]int{},
	}
	for _, c := range h.columns {
		if !c.untitled || c.chosen {
			r.width = c.index + 1
		}
		if c.field == fieldPriority {
			r.wordedPriority = slices.ContainsFunc(h.values(&c), func(v cell) bool { return priorities.find(v.text) > 0 })
		}
	}
	return r
}

var total = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt):?$`)

func (r *reader) readRows() {
	limit, rows := model.MaxOrders, r.body()
	if r.subject == vehicles {
		limit, r.out.HasVehicles = model.MaxVehicles, true
	} else {
		r.out.HasOrders = true
	}
	if n := len(rows); n > 0 && total.MatchString(rows[n-1].cell(0).text) {
		r.out.Warnings = append(r.out.Warnings, fmt.Sprintf("%s row %d is ignored as a total", r.table.name, rows[n-1].number))
		rows = rows[:n-1]
	}
	var records []*record
	for _, row := range rows {
		if r.decorative(row) {
			continue
		}
		if rec := r.readCells(row); r.isDepot(rec) {
			r.out.Warnings = append(r.out.Warnings, fmt.Sprintf("%s row %d is ignored as the depot's own", r.table.name, row.number))
		} else {
			records = append(records, rec)
		}
	}
	if !r.has(fieldID) {
		r.makeIDs(records)
	}
	for _, rec := range records {
		for i, id := 0, rec.id; i == 0 || i < rec.count && len(rec.faults) == 0; i++ {
			rec.id = numberedID(id, rec.twinsBefore+i)
			if r.keep(rec); len(r.rowOf) > limit {
				r.out.faults = append(r.out.faults, r.table.fault(rec.row, "", "", fmt.Sprintf("too many %s; the limit is %d", r.subject, limit)))
				r.out.fatal = true
				return
			}
		}
	}
	r.warnOfStatus(records)
}

// isDepot is true of a row that is marked as the depot, or is called so and orders nothing.
func (r *reader) isDepot(rec *record) bool {
	orders := func(amounts map[string]float64) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(amounts)), func(x float64) bool { return x > 0 })
	}
	called := strings.EqualFold(rec.id, "depot") || strings.EqualFold(rec.order.Name, "depot")
	return rec.kind == home || called && rec.kind == unknownKind && r.has(fieldAmount) && len(rec.faults) == 0 &&
		r.subject != vehicles && !orders(rec.amounts) && !orders(rec.order.Pickup)
}

// warnOfStatus names the rows that a word, and not a plain yes or no, keeps out of the plan.
func (r *reader) warnOfStatus(records []*record) {
	var ids []string
	for _, rec := range records {
		if rec.withdrawn && slices.Contains(rec.stated, fieldStatus) {
			ids = append(ids, rec.id)
		}
	}
	if len(ids) > 0 {
		r.warn("left out for their status (%d): %.300s", len(ids), strings.Join(ids, ", "))
	}
}

// decorative is true of a line of dashes, and of the header again where two lists
// were joined.
func (h *header) decorative(row row) bool {
	return !slices.ContainsFunc(row.cells, func(c cell) bool { return strings.Trim(c.text, "-=_*`") != "" }) ||
		slices.EqualFunc(row.cells, h.table.rows[h.at].cells, func(a, b cell) bool { return a.text == b.text })
}

// keep adds a record to the contents, or its faults.
func (r *reader) keep(rec *record) {
	row, faults := rec.row, rec.faults
	if len(faults) == 0 && rec.id != "" && !rec.withdrawn {
		if fault, ok := errors.AsType[*model.InputError](rec.validate(r.subject, r.calendar)); ok {
			faults = append(faults, r.blame(row, fault))
		}
	}
	if fault := r.claimID(row, rec.id); fault != nil {
		faults, r.out.fatal = append(faults, fault), true
	}
	for _, fault := range faults {
		r.out.faults = append(r.out.faults, fault)
	}
	switch {
	case r.subject == vehicles && len(faults) > 0:
		r.out.fatal = true
	case r.subject == vehicles && rec.withdrawn:
		r.out.Inactive = append(r.out.Inactive, rec.id)
	case r.subject == vehicles:
		r.out.Vehicles = append(r.out.Vehicles, rec.vehicleSpec())
		r.out.Zeros[rec.id] = rec.zeros()
	case rec.withdrawn:
		r.out.Cancelled = append(r.out.Cancelled, rec.id)
	default:
		order := rec.orderSpec()
		if len(faults) > 0 {
			order.Rejected = &model.Rejection{Reason: model.ReasonInvalid, Detail: faults[0].Error()}
		}
		r.out.Orders = append(r.out.Orders, order)
	}
}

func (r *reader) readCells(row row) *record {
	rec := &record{row: row, amounts: map[string]float64{}}
	var faults []*model.InputError
	if row.filledFrom(r.width) {
		cause := fmt.Sprintf("has more cells than the header's %d", r.width)
		if r.table.delimiter != 0 {
			cause += fmt.Sprintf("; put quotes around a cell that holds %q", r.table.delimiter)
		}
		faults = append(faults, r.table.fault(row, "", "", cause))
	}
	if r.width > 2 && strings.Contains(row.cell(0).text, " ") && !row.filledFrom(1) {
		faults = append(faults, r.table.fault(row, "", "", "has only its first cell; remove it if it is a remark"))
	}
	for i := range r.columns {
		col, c := &r.columns[i], row.cell(i)
		if col.field == "" || col.field == fieldRemark || c.text == "" || c.blank() && col.field != fieldID && col.field != fieldName {
			continue
		}
		if err := r.readCell(rec, col, c); err != nil {
			faults = append(faults, r.table.fault(row, col.String(), fmt.Sprintf("value %.60q", c.text), err.Error()))
		}
	}
	if err := r.finish(rec); err != nil {
		faults = append(faults, r.table.fault(row, "", "", err.Error()))
	}
	rec.faults = faults
	return rec
}

func (r *reader) claimID(row row, id string) *model.InputError {
	col := r.columns[max(0, slices.IndexFunc(r.columns, func(c column) bool { return c.field == fieldID }))]
	if id == "" {
		return r.table.fault(row, col.String(), "", "an id is required")
	}
	if first, taken := r.rowOf[id]; taken {
		return r.table.fault(row, col.String(), fmt.Sprintf("value %.60q", id), fmt.Sprintf("is a duplicate of row %d", first))
	}
	r.rowOf[id] = row.number
	return nil
}

// blame restates a fault that the model found, in terms of the row and its columns.
func (r *reader) blame(row row, fault *model.InputError) *model.InputError {
	name, unit, _ := strings.Cut(fault.Field, ".")
	if list, _, indexed := strings.Cut(name, "["); indexed {
		name, unit = list, ""
	}
	var titles []string
	for i, c := range r.columns {
		timed := (name == "windows" || name == "shift") && (c.field == fieldStart || c.field == fieldEnd || c.field == fieldSpan)
		amount := unit != "" && c.unit == unit && (c.field == fieldPickup) == (name == "pickup")
		placed := c.field == fieldPosition && (name == "lat" || name == "lon")
		if string(c.field) == name && unit == "" || placed || (timed || amount) && row.cell(i).text != "" {
			titles = append(titles, c.String())
		}
	}
	value := fault.Value
	if value != "" {
		value = "value " + value
	}
	return r.table.fault(row, cmp.Or(strings.Join(titles, " and "), fault.Field), value, fault.Cause)
}
