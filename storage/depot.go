package storage

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/model"
)

// Depot returns a day with its depot, and no vehicles, orders or travel yet.
func (s *Store) Depot(ctx context.Context, day Day) (*model.Spec, error) {
	spec := &model.Spec{Date: string(day.Date), Depot: model.DepotSpec{ID: day.Depot}}
	d := &spec.Depot
	var opens, closes pgtype.Interval
	err := s.db.QueryRow(ctx, `
		select timezone, opens, closes, lat, lon, coalesce(location, ''), coalesce(setup_s, 0), max_trip_s, require_all is true
		from tripd.depots where id = $1`, day.Depot).Scan(
		&spec.Timezone, &opens, &closes, &d.Lat, &d.Lon, &d.Location, &d.Setup, &spec.MaxTrip, &spec.RequireAll)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, unknownDepot(day.Depot)
	}
	if err != nil {
		return nil, err
	}
	d.Open, d.Close = timeSpec(spec, opens), timeSpec(spec, closes)
	return spec, nil
}

func unknownDepot(id string) error {
	return fmt.Errorf("%w %w", ErrUnknownDepot, &model.InputError{Value: fmt.Sprintf("%.80q", id), Cause: "tripd.depots has no such id"})
}

// Fleet returns the active vehicles of the day that [Store.Depot] returned, and
// the ids of the others.
func (s *Store) Fleet(ctx context.Context, day *model.Spec) (active []model.VehicleSpec, inactive []string, err error) {
	rows, err := s.db.Query(ctx, `
		select id, active is not false, capacity::text, shift_start, shift_end, array_remove(array(select unnest(skills)), null),
			max_trips, coalesce(fixed_cost, 0), cost_per_km, coalesce(cost_per_hour, 0)
		from tripd.vehicles where depot_id = $1 order by id collate "C"`, day.Depot.ID)
	if err != nil {
		return nil, nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var (
			v          model.VehicleSpec
			inService  bool
			capacity   []byte
			start, end pgtype.Interval
		)
		err := rows.Scan(&v.ID, &inService, &capacity, &start, &end, &v.Skills, &v.MaxTrips, &v.FixedCost, &v.CostPerKm, &v.CostPerHour)
		if err != nil {
			return nil, nil, err
		}
		if !inService {
			inactive = append(inactive, v.ID)
			continue
		}
		var fault *model.InputError
		if v.Capacity, fault = amounts("capacity", capacity); fault != nil {
			fault.Where = fmt.Sprintf("vehicle %.80q", v.ID)
			return nil, nil, fault
		}
		if start.Valid || end.Valid {
			v.Shift = &model.WindowSpec{timeSpec(day, start), timeSpec(day, end)}
		}
		active = append(active, v)
	}
	return active, inactive, rows.Err()
}

// amounts reads a jsonb column of numbers by unit. Either null is no amounts.
func amounts(column string, text []byte) (map[string]float64, *model.InputError) {
	if text == nil {
		return nil, nil
	}
	var byUnit map[string]*float64
	if err := json.Unmarshal(text, &byUnit); err != nil || slices.Contains(slices.Collect(maps.Values(byUnit)), nil) {
		return nil, &model.InputError{Field: column, Value: fmt.Sprintf("%.80s", text), Cause: `must be an object of numbers, such as {"kg": 12.5}`}
	}
	numbers := make(map[string]float64, len(byUnit))
	for unit, amount := range byUnit {
		numbers[unit] = *amount
	}
	return numbers, nil
}
