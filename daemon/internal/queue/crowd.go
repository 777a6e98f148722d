package queue

import (
	"context"

	"github.com/tripd/tripd/storage"
)

// Crowd counts the depot-days that compete with a job for workers of its kind, on
// all daemons. Each count includes the job's own day.
type Crowd struct {
	// Open are running or ready to.
	Open, Running int
	// Met were open at some time since the job's run arrived.
	Met int
}

// Crowd looks only at the runs that arrived near the job's, so it stays cheap
// however many are on record.
func (q *Queue) Crowd(ctx context.Context, j *Job) (c Crowd, err error) {
	err = q.Pool.QueryRow(ctx, `
		select count(*) filter (where open), count(*) filter (where running), count(*) from (
			select bool_or(o.finished_at is null and o.not_before <= now()) as open, bool_or(o.state = 'running') as running
			from tripd.runs own, tripd.runs o
			where own.id = $1 and o.id between $1 - 2000 and $1 + 2000 and o.kind = own.kind
				and (o.finished_at is null or o.finished_at > own.received_at and o.started_at is not null)
			group by o.depot_id, o.service_date) days`, j.ID).Scan(&c.Open, &c.Running, &c.Met)
	return c, err
}

// Note records how a job's search stands.
func (q *Queue) Note(ctx context.Context, j *Job, progress storage.Progress) error {
	_, err := q.Pool.Exec(ctx, `update tripd.runs set progress = $2 where id = $1 and state = 'running'`, j.ID, progress)
	return err
}
