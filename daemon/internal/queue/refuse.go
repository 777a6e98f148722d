package queue

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/daemon/internal/outbox"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
)

// Refuse answers an arrival that [Queue.Accept] cannot record with a failure. If
// Postgres will not even keep its run, as for an id that the database's encoding
// lacks, the failure is only published, and the receipt has no run.
func (q *Queue) Refuse(ctx context.Context, a Arrival, fault *message.Fault) (Receipt, error) {
	a.Patience = postgres.StallLimit / 2
	r, err := q.Accept(ctx, a, func(pgx.Tx, RunID) error { return verdict{fault} })
	if err == nil || !postgres.Is(err, postgres.AnyAnswer) {
		return r, err
	}
	letter, err := outbox.NewLetter(q.Prefix.Failed(), message.Failed{RequestID: a.RequestID, Depot: a.Depot, Date: a.Date, Digest: a.Digest, Fault: *fault})
	if err != nil {
		return Receipt{}, err
	}
	return Receipt{Refusal: fault}, postgres.Write(ctx, q.Pool, func(tx pgx.Tx) error { return outbox.Add(ctx, tx, letter) })
}

// verdict is a fault that is final, whatever its code.
type verdict struct{ *message.Fault }

// refusal returns nil unless err would come again however often it were tried.
func refusal(ctx context.Context, tx pgx.Tx, err error) *message.Fault {
	if err == nil || ctx.Err() != nil || tx.Conn().IsClosed() {
		return nil
	}
	if final, ok := errors.AsType[verdict](err); ok {
		return final.Fault
	}
	switch fault := message.FaultOf(err); {
	case !fault.Code.Passing():
		return fault
	// What fails on a sound connection without reaching the server could not be encoded.
	case postgres.Is(err, postgres.BadData, postgres.TooLarge), !postgres.Is(err, postgres.AnyAnswer):
		return message.NewFault(message.Malformed, err)
	case postgres.RejectsRow(err):
		return message.NewFault(message.InvalidInput, err)
	}
	return nil
}
