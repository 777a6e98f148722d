package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Desk is the daemon, as far as the routes that write need it.
type Desk struct {
	Store    *storage.Store
	Settings *config.Config
	// Client returns one for a single message.
	Client func() *client.Client
	// Solve plans a problem, and Try a stored day after some events. Neither stores anything.
	Solve func(ctx context.Context, spec *model.Spec, limit time.Duration) (*model.Plan, error)
	Try   func(ctx context.Context, day storage.Day, events []model.Event, limit time.Duration) (*Trial, error)
	// Orders returns those that the day's next plan would have.
	Orders func(ctx context.Context, day storage.Day) ([]model.OrderSpec, error)
}

// Trial is a version that was only tried, beside the day's current one.
type Trial struct {
	Problem       *model.Problem
	Plan, Current *model.Plan
}

// The limits on what is posted.
const (
	mostMessageBytes = 1 << 20
	mostFileBytes    = 64 << 20
	// mostImports at once bounds the memory that files take.
	mostImports = 4
	// uploadTime is how long a client may take to send its body.
	uploadTime = 2 * time.Minute
)

// readBody refuses a body at once if it says that it is too large.
func readBody(w http.ResponseWriter, r *http.Request, most int64) ([]byte, error) {
	tooLarge := refusal{http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is larger than the limit of %d MiB", most>>20)}
	if r.ContentLength > most {
		return nil, tooLarge
	}
	// A test's recorder has no deadlines.
	connection := http.NewResponseController(w)
	_ = connection.SetReadDeadline(time.Now().Add(uploadTime))
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, most))
	_ = connection.SetReadDeadline(time.Time{})
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge
	}
	if err != nil {
		return nil, refusal{http.StatusBadRequest, "the body did not arrive whole"}
	}
	return body, nil
}

// takeTurn never waits: a client that is refused can try again, while a queue would only grow.
func takeTurn(turns chan struct{}, what string) (release func(), err error) {
	select {
	case turns <- struct{}{}:
		return func() { <-turns }, nil
	default:
		return nil, refusal{http.StatusTooManyRequests, fmt.Sprintf("this daemon runs at most %d %s at once; try again in a moment", cap(turns), what)}
	}
}
