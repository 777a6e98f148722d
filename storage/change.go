package storage

import "github.com/tripd/tripd/model"

// ImportMode says what becomes of the stored rows that an import does not list.
// Those that it does list are added or replaced, so it is safe to repeat.
type ImportMode int

// The modes.
const (
	// Merge keeps them.
	Merge ImportMode = iota
	// Replace deletes such orders of that day, and such vehicles, bases and legs of that
	// depot. It spares what is on a trip that has begun, and orders that came in events.
	Replace
)

// ImportOptions say how a file is stored.
type ImportOptions struct {
	Mode ImportMode
	// DryRun stores nothing, and returns what would change.
	DryRun bool
	// Force lets [Replace] go ahead with a file that lists no order, or no vehicle.
	Force bool
	// Roster makes a sheet's vehicles those of the one day, and leaves other days alone.
	Roster bool
}

// mayEmpty refuses to replace a table's rows with none. An export that went wrong looks like that.
func (opt ImportOptions) mayEmpty(listed int64) error {
	if listed > 0 || opt.Force {
		return nil
	}
	return &model.InputError{Cause: "the file lists no row, so replacing would remove them all; if that is meant, force it (--force)"}
}

// Imported counts what an import did to one table.
type Imported struct {
	Table  string
	Stored int64
	// Unlisted is the other rows of that depot or day, whether they are kept or deleted.
	Unlisted int64
	// Withdrawn is the listed rows that are cancelled or inactive. They stay so:
	// repeating an import revives nothing.
	Withdrawn int64
}

// Change names, by id, what an import does to one table. Legs are only counted.
type Change struct {
	Imported
	// Added and Changed are listed rows. The other listed ones were stored as they are.
	Added, Changed []string
	// Off are the rows that it cancels or makes inactive.
	Off []string
	// Removed and Kept are the rows that it does not list. Under [Replace], those that are
	// kept are spared. A roster deletes nothing: it takes the vehicle off for the day.
	Removed, Kept []string
}

func counts(changes []Change, err error) (counted []Imported, _ error) {
	for _, c := range changes {
		counted = append(counted, c.Imported)
	}
	return counted, err
}

// The tests for what [Replace] spares.
const (
	// begun tests a row s of tripd.current_stops. Its trip may have left since the last replan.
	begun       = `(s.frozen or s.load_start_at < now())`
	sparedOrder = `t.event_id is not null or t.id in (
		select order_id from tripd.current_stops s where (s.depot_id, s.service_date) = ($1, $2) and ` + begun + `)`
	// A vehicle is needed until the last trip of its day is back.
	sparedVehicle = `t.id in (
		select vehicle_id from (
			select *, max(return_at) over (partition by service_date) as day_ends
			from tripd.current_stops where depot_id = $1 and service_date > current_date - 32) s
		where day_ends > now() and ` + begun + `)`
)
