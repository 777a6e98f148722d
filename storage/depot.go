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

	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/model"
)

// Depot returns a day with its depot, bases and traffic, and no vehicles, orders or travel yet.
func (s *Store) Depot(ctx context.Context, day Day) (*model.Spec, error) {
	spec := &model.Spec{Date: string(day.Date), Depot: model.DepotSpec{ID: day.Depot}}
	d := &spec.Depot
	var opens, closes pgtype.Interval
	var traffic []byte
	err := s.db.QueryRow(ctx, `
		select timezone, opens, closes, lat, lon, coalesce(location, ''), coalesce(setup_s, 0), max_trip_s, require_all is true, docks, traffic::text
		from tripd.depots where id = $1`, day.Depot).Scan(
		&spec.Timezone, &opens, &closes, &d.Lat, &d.Lon, &d.Location, &d.Setup, &spec.MaxTrip, &spec.RequireAll, &d.Docks, &traffic)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, unknownDepot(day.Depot)
	}
	if err != nil {
		return nil, err
	}
	d.Open, d.Close = timeSpec(spec, opens), timeSpec(spec, closes)
	var fault *model.InputError
	if spec.Traffic, fault = jsonList[model.TrafficSpec]("traffic", traffic); fault != nil {
		fault.Where = fmt.Sprintf("depot %.80q", day.Depot)
		return nil, fault
	}
	spec.Bases, err = s.bases(ctx, spec)
	return spec, err
}

// Timezones returns that of each depot, by its id.
func (s *Store) Timezones(ctx context.Context) (zones map[string]string, err error) {
	err = s.db.QueryRow(ctx, `select coalesce(jsonb_object_agg(id, timezone), '{}') from tripd.depots`).Scan(&zones)
	return zones, err
}

func unknownDepot(id string) error {
	return fmt.Errorf("%w %w", ErrUnknownDepot, &model.InputError{Value: fmt.Sprintf("%.80q", id), Cause: "tripd.depots has no such id"})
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

// jsonList reads a jsonb column that holds a list of the problem JSON. Either null is no list.
func jsonList[T model.BreakSpec | model.TrafficSpec](column string, text []byte) (entries []T, _ *model.InputError) {
	if text == nil || string(text) == "null" {
		return nil, nil
	}
	if err := strictjson.Decode("its JSON", text, &entries, nil); err != nil {
		return nil, &model.InputError{Field: column, Value: fmt.Sprintf("%.80s", text), Cause: err.Error()}
	}
	return entries, nil
}
