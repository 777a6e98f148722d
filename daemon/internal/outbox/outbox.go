// Package outbox publishes on NATS what has been committed in Postgres: at least
// once, and in order for each depot-day.
package outbox

import (
	"context"
	"encoding/json"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/service/message"
)

// Letter is a message to publish.
type Letter struct {
	Subject string
	Body    []byte
}

// NewLetter returns the letter that carries m.
func NewLetter[M message.Schedule | message.Planned | message.Failed](subject string, m M) (Letter, error) {
	body, err := json.Marshal(m)
	return Letter{subject, body}, err
}

// Add queues letters, which go out in this order if tx commits.
func Add(ctx context.Context, tx pgx.Tx, letters ...Letter) error {
	subjects, bodies := make([]string, len(letters)), make([][]byte, len(letters))
	for i, letter := range letters {
		subjects[i], bodies[i] = letter.Subject, letter.Body
	}
	_, err := tx.Exec(ctx, `
		insert into tripd.outbox (subject, body)
		select subject, body from unnest($1::text[], $2::bytea[]) with ordinality as l (subject, body, place) order by place`,
		subjects, bodies)
	return err
}
