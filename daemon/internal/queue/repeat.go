package queue

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// meetAgain answers an arrival whose message or id has a run already. The same content
// is a repeat. Any other fails, in a run of its own.
func (q *Queue) meetAgain(ctx context.Context, tx pgx.Tx, a Arrival) (r Receipt, err error) {
	var redelivered bool
	var first firstUse
	err = tx.QueryRow(ctx, `
		select r.id, coalesce(message = $5, false) as redelivered, coalesce(digest, ''), coalesce(time_limit, '0'), e.body
		from tripd.runs r left join tripd.events e on e.run_id = r.id
		where message = $5 or (kind, request_id, r.depot_id, r.service_date) = ($1, $2, $3, $4) and code is distinct from 'id_reused'
		order by redelivered desc limit 1`,
		a.Kind, a.RequestID, a.Depot, a.Date, a.Message).Scan(&r.Run, &redelivered, &first.digest, &first.timeLimit, &first.event)
	if r.Repeat = redelivered || first.matches(a); err != nil || r.Repeat {
		return r, err
	}
	r.Refusal = message.NewFault(message.IDReused,
		fmt.Errorf("the id %.80q was used for a different %s at %s; send this one with a new id", a.RequestID, a.Kind, a.Day))
	err = tx.QueryRow(ctx, `
		insert into tripd.runs (kind, request_id, depot_id, service_date, message, digest, code)
		values ($1, $2, $3, $4, nullif($5, ''), $6, $7) returning id`,
		a.Kind, a.RequestID, a.Depot, a.Date, a.Message, a.Digest, r.Refusal.Code).Scan(&r.Run)
	if err != nil {
		return r, err
	}
	return r, q.fail(ctx, tx, Failure{Run{r.Run, a.RequestID, a.Day}, *r.Refusal})
}

// firstUse is what is known of the message that first had an id.
type firstUse struct {
	digest    message.Digest
	timeLimit time.Duration
	event     *model.Event
}

// matches falls back on what a run that has no digest has kept of its message.
func (f firstUse) matches(a Arrival) bool {
	switch {
	case a.Digest == "":
		return true
	case f.digest != "":
		return f.digest == a.Digest
	case a.Kind == storage.RequestRun:
		return f.timeLimit == a.TimeLimit.Truncate(time.Microsecond)
	}
	return f.event == nil || (&message.Event{Event: *f.event}).Digest() == a.Digest
}

// digestsOf returns, by id, those of the runs' messages.
func digestsOf(ctx context.Context, tx pgx.Tx, runs []Run) (digests map[string]message.Digest, err error) {
	err = tx.QueryRow(ctx, `select jsonb_object_agg(request_id, digest) from tripd.runs where id = any($1) and digest is not null`, runIDs(runs)).Scan(&digests)
	return digests, err
}
