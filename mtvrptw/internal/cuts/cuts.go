// Package cuts finds rows that every plan satisfies and a solution of the master
// does not.
package cuts

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/mtvrptw/internal/master"
)

// cut is a row, and by how much the solution breaks it.
type cut struct {
	master.Row
	violation float64
}

func mostViolated(found []cut, limit int) []master.Row {
	slices.SortStableFunc(found, func(a, b cut) int { return cmp.Compare(b.violation, a.violation) })
	rows := make([]master.Row, min(limit, len(found)))
	for i := range rows {
		rows[i] = found[i].Row
	}
	return rows
}
