package storage

import (
	"fmt"
	"time"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/model"
)

// orderRow takes whatever Postgres lets a user store.
type orderRow struct {
	model.OrderSpec
	demand, pickup      []byte
	start, end, release pgtype.Timestamptz
	more                pgtype.Multirange[pgtype.Range[pgtype.Timestamptz]]
	skills, vehicles    []*string
	cancelled           bool
}

func (r *orderRow) targets() []any {
	return []any{
		&r.ID, &r.Name, &r.Lat, &r.Lon, &r.Location, &r.demand, &r.start, &r.end, &r.more,
		&r.Service, &r.Loading, &r.release, &r.MaxRide, &r.skills, &r.Priority, &r.cancelled,
		&r.pickup, &r.MaxRideBack, &r.Setup, &r.vehicles, &r.MaxLate, &r.LateCostPerHour, &r.Address, &r.Phone, &r.Notes,
	}
}

func (r *orderRow) spec() model.OrderSpec {
	order := r.OrderSpec
	var fault *model.InputError
	if order.Demand, fault = amounts("demand", r.demand); fault != nil {
		reject(&order, fault)
	}
	if order.Pickup, fault = amounts("pickup", r.pickup); fault != nil {
		reject(&order, fault)
	}
	order.Skills = names(&order, "skills", r.skills)
	if r.vehicles != nil {
		order.Vehicles = list(names(&order, "vehicles", r.vehicles))
	}
	if r.start.Valid || r.end.Valid {
		order.Windows = append(order.Windows, window(r.start, r.end))
	}
	for _, more := range r.more {
		order.Windows = append(order.Windows, window(more.Lower, more.Upper))
	}
	order.Release = moment(r.release, pgtype.NegativeInfinity)
	return order
}

// names reads an array column, and rejects the order if it holds a null.
func names(order *model.OrderSpec, column string, array []*string) (all []string) {
	for _, name := range array {
		if name == nil {
			reject(order, &model.InputError{Field: column, Cause: "must not hold a null"})
			break
		}
		all = append(all, *name)
	}
	return all
}

func reject(order *model.OrderSpec, fault *model.InputError) {
	order.Rejected = &model.Rejection{Reason: model.ReasonInvalid, Detail: fault.Error()}
}

// window includes both ends, as every window does, however a range was written.
func window(start, end pgtype.Timestamptz) model.WindowSpec {
	return model.WindowSpec{moment(start, pgtype.NegativeInfinity), moment(end, pgtype.Infinity)}
}

// moment is empty for null and for the infinity that sets no limit. The other
// infinity passes as a word, which makes its order invalid.
func moment(t pgtype.Timestamptz, noLimit pgtype.InfinityModifier) model.TimeSpec {
	switch {
	case !t.Valid || t.InfinityModifier == noLimit:
		return ""
	case t.InfinityModifier != pgtype.Finite:
		return model.TimeSpec(t.InfinityModifier.String())
	}
	return model.TimeSpec(t.Time.UTC().Format(time.RFC3339Nano))
}

// orderTableColumns is the columns of tripd.orders, in the order of orderValues.
var orderTableColumns = []string{
	"depot_id", "service_date", "id", "name", "lat", "lon", "location", "demand", "window_start", "window_end", "more_windows",
	"service_s", "loading_s", "release_at", "max_ride_s", "skills", "priority",
	"pickup", "max_ride_back_s", "setup_s", "vehicles", "max_late_s", "late_cost_per_hour", "address", "phone", "notes",
	"event_id", "cancelled",
}

// orderValues returns the row that holds o, as far as its notes. It fails
// only where no row can.
func orderValues(day Day, calendar *model.Calendar, o *model.OrderSpec) ([]any, error) {
	var fault error
	fail := func(field, value, cause string) {
		fault = &model.InputError{Where: fmt.Sprintf("order %.80q", o.ID), Field: field, Value: fmt.Sprintf("%.80q", value), Cause: cause}
	}
	column := func(field string, t model.TimeSpec) pgtype.Timestamptz {
		at, err := calendar.Time(t)
		if err != nil && t != "" {
			fail(field, string(t), err.Error())
		}
		return pgtype.Timestamptz{Time: at, Valid: err == nil}
	}
	var start, end pgtype.Timestamptz
	var more pgtype.Multirange[pgtype.Range[pgtype.Timestamptz]]
	for i, w := range o.Windows {
		from, to := column("windows", w[0]), column("windows", w[1])
		switch {
		case i == 0 && (from.Valid || to.Valid):
			start, end = from, to
		case from.Valid && to.Valid && to.Time.Before(from.Time):
			fail("windows", string(w[0]+" to "+w[1]), "ends before it starts")
		default:
			more = append(more, pgtype.Range[pgtype.Timestamptz]{Lower: from, Upper: to, LowerType: bound(from), UpperType: bound(to), Valid: true})
		}
	}
	release := column("release", o.Release)
	priority := int32(1)
	if o.Priority != nil {
		if priority = int32(*o.Priority); int(priority) != *o.Priority {
			fail("priority", fmt.Sprint(*o.Priority), "is out of range")
		}
	}
	return []any{
		day.Depot, day.Date, o.ID, optional(o.Name), o.Lat, o.Lon, optional(o.Location), object(o.Demand), start, end, more,
		o.Service, o.Loading, release, o.MaxRide, list(o.Skills), priority,
		o.Pickup, o.MaxRideBack, nonzero(o.Setup), o.Vehicles, nonzero(o.MaxLate), nonzero(o.LateCostPerHour),
		optional(o.Address), optional(o.Phone), optional(o.Notes),
	}, fault
}

func bound(t pgtype.Timestamptz) pgtype.BoundType {
	if t.Valid {
		return pgtype.Inclusive
	}
	return pgtype.Unbounded
}

func optional(text string) pgtype.Text { return pgtype.Text{String: text, Valid: text != ""} }

// object and list store what is absent as empty, like the columns' defaults.
func object(amounts map[string]float64) map[string]float64 {
	if amounts == nil {
		return map[string]float64{}
	}
	return amounts
}

func list(words []string) []string { return append([]string{}, words...) }
