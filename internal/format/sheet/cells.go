package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/tripd/tripd/model"
)

func (r *reader) readCell(rec *record, col *column, c cell) (err error) {
	rec.stated = append(rec.stated, col.field)
	if col.field.isText() {
		rec.addText(col.field, c)
		return nil
	}
	if c.text == uncomputed {
		return errors.New("is a formula that was saved without its value; open the workbook and save it again")
	}
	if formulaError.MatchString(c.text) {
		return errors.New("is a formula that failed")
	}
	switch col.field {
	case fieldID:
		rec.id, err = c.identifier()
	case fieldDepot:
		if r.day.Depot != "" && c.text != r.day.Depot {
			err = fmt.Errorf("is not the depot %q", r.day.Depot)
		}
	case fieldSkills:
		rec.skills = append(rec.skills, r.day.spellSkills(list(c.text))...)
		if r.subject == vehicles {
			r.day.learnSkills(rec.skills)
		}
	case fieldLabel:
		if strings.HasSuffix(phrase(col.title), "type") {
			rec.model = c.text
		} else {
			rec.label = cmp.Or(rec.label, c.text)
		}
	case fieldCustomer:
		id, _ := c.identifier() // a mangled one still tells customers apart by their other cells
		rec.customer = cmp.Or(rec.customer, id)
	case fieldKind:
		rec.kind = kindOf(c.text)
	case fieldStatus:
		rec.withdrawn = rec.withdrawn || r.standing(col, c.text) == withdrawn
	case fieldCount:
		err = r.readCount(rec, c)
	case fieldAmount:
		err = r.amounts(rec.amounts, col, c)
	case fieldStart:
		rec.window(col.window)[0], err = r.timeIn(col, c)
	case fieldEnd:
		rec.window(col.window)[1], err = r.timeIn(col, c)
	case fieldSpan:
		var spans []model.WindowSpec
		spans, err = r.spans(c)
		rec.spans = append(rec.spans, spans...)
	case fieldCancelled, fieldActive:
		var off bool
		off, err = r.withdraws(col, c.text)
		rec.withdrawn = rec.withdrawn || off
	default:
		if r.subject == vehicles {
			return r.readVehicleCell(&rec.vehicle, col, c)
		}
		return r.readOrderCell(&rec.order, col, c)
	}
	return err
}

func (r *reader) readOrderCell(o *model.OrderSpec, col *column, c cell) (err error) {
	switch col.field {
	case fieldDate:
		err = r.checkDate(c)
	case fieldName:
		o.Name = c.text
	case fieldLocation:
		o.Location, err = c.identifier()
	case fieldLat:
		o.Lat, err = degrees(c)
	case fieldLon:
		o.Lon, err = degrees(c)
	case fieldPosition:
		o.Lat, o.Lon, err = position(c)
	case fieldService:
		o.Service, err = r.seconds(col, c)
	case fieldLoading:
		o.Loading, err = r.seconds(col, c)
	case fieldMaxRide:
		o.MaxRide = new(float64)
		*o.MaxRide, err = r.seconds(col, c)
	case fieldRelease:
		o.Release, err = r.timeIn(col, c)
	case fieldPriority:
		o.Priority, err = r.priority(c)
	default:
		err = r.readOrderRule(o, col, c)
	}
	return err
}

func (r *reader) readVehicleCell(v *model.VehicleSpec, col *column, c cell) (err error) {
	switch col.field {
	case fieldMaxTrips:
		v.MaxTrips, err = r.whole(c)
	case fieldFixedCost:
		v.FixedCost, err = r.money(c)
	case fieldPerKm:
		v.CostPerKm = new(float64)
		*v.CostPerKm, err = r.money(c)
	case fieldPerHour:
		v.CostPerHour, err = r.money(c)
	default:
		err = r.readVehicleRule(v, col, c)
	}
	return err
}

func (r *reader) readCount(rec *record, c cell) error {
	count, err := r.whole(c)
	if err == nil && (*count < 0 || *count > model.MaxVehicles) {
		return fmt.Errorf("must be from 0 to %d", model.MaxVehicles)
	}
	rec.count, rec.withdrawn = *count, rec.withdrawn || err == nil && *count == 0
	return err
}
