package storage

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/model"
)

// bases returns the bases of the day's depot.
func (s *Store) bases(ctx context.Context, day *model.Spec) ([]model.BaseSpec, error) {
	rows, _ := s.db.Query(ctx, `
		select id, lat, lon, coalesce(location, ''), opens, closes, coalesce(setup_s, 0), docks
		from tripd.bases where depot_id = $1 order by id collate "C"`, day.Depot.ID)
	return pgx.AppendRows([]model.BaseSpec(nil), rows, func(row pgx.CollectableRow) (b model.BaseSpec, err error) {
		var opens, closes pgtype.Interval
		err = row.Scan(&b.ID, &b.Lat, &b.Lon, &b.Location, &opens, &closes, &b.Setup, &b.Docks)
		b.Open, b.Close = timeSpec(day, opens), timeSpec(day, closes)
		return b, err
	})
}

func baseLoad(spec *model.Spec, calendar *model.Calendar) (tableLoad, error) {
	var rows [][]any
	var faults []error
	for _, b := range spec.Bases {
		var hours [2]pgtype.Interval
		err := b.Validate(calendar)
		if err == nil {
			hours, err = clockColumns(spec, calendar, fmt.Sprintf("base %.80q", b.ID), model.WindowSpec{b.Open, b.Close})
		}
		faults = append(faults, err)
		rows = append(rows, []any{spec.Depot.ID, b.ID, b.Lat, b.Lon, optional(b.Location), hours[0], hours[1], b.Setup, count(b.Docks)})
	}
	return tableLoad{
		table: "bases", id: "id", keyColumns: 2, scope: []any{spec.Depot.ID}, rows: pgx.CopyFromRows(rows),
		columns: []string{"depot_id", "id", "lat", "lon", "location", "opens", "closes", "setup_s", "docks"},
	}, errors.Join(faults...)
}

// validateFleet finds the faults between the depot, its traffic, its bases and its
// vehicles, such as a base that does not exist. It needs no roads.
func validateFleet(spec *model.Spec) error {
	const anywhere = "here"
	fleet := *spec
	fleet.Orders, fleet.Depot.Location, fleet.Bases = nil, anywhere, slices.Clone(spec.Bases)
	for i := range fleet.Bases {
		fleet.Bases[i].Location = anywhere
	}
	_, err := fleet.ProblemOn(model.Roads{Travel: model.NewMatrix(1), Locations: []string{anywhere}})
	return err
}
