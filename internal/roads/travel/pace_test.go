package travel

import (
	"errors"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/osrmtest"
)

func TestRetryAfterIsHeeded(t *testing.T) {
	for name, header := range map[string]func(time.Time) string{
		"seconds": func(time.Time) string { return "1" },
		"date":    func(opens time.Time) string { return opens.Add(time.Second).UTC().Format(http.TimeFormat) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			opens := sync.OnceValue(func() time.Time { return time.Now().Add(time.Second) })
			server := osrmtest.Start(t, osrmtest.World{Intercept: func(w http.ResponseWriter, _ *http.Request) bool {
				early := time.Now().Before(opens())
				if early {
					w.Header().Set("Retry-After", header(opens()))
					w.WriteHeader(http.StatusTooManyRequests)
				}
				return early
			}})
			checkLegs(t, resolve(t, resolverFor(server), town(1, 2), nil))
			if asked := server.Requests.Load(); asked > 2 {
				t.Errorf("asked %d times", asked)
			}
		})
	}
}

func TestALongRetryAfterIsAnOutageAndIsStillHeeded(t *testing.T) {
	server := osrmtest.Start(t, failing(1, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "600")
		w.WriteHeader(http.StatusTooManyRequests)
	}))
	t.Cleanup(func() { paces.Delete(server.URL) }) // Another test may get this port.
	for range 2 {
		_, err := resolverFor(server).Problem(t.Context(), town(1), nil)
		if !errors.Is(err, ErrOutage) || !strings.Contains(err.Error(), "osrm_interval") || server.Requests.Load() != 1 {
			t.Errorf("got %v after %d requests", err, server.Requests.Load())
		}
	}
}

func TestDaysTakeTurnsAtTheInterval(t *testing.T) {
	const days, interval = 4, 50 * time.Millisecond
	server, began := osrmtest.Start(t, osrmtest.World{}), time.Now()
	var planning sync.WaitGroup
	for range days {
		planning.Go(func() {
			r := resolverFor(server)
			r.Interval = interval
			if _, err := r.Problem(t.Context(), town(1), nil); err != nil {
				t.Error(err)
			}
		})
	}
	planning.Wait()
	if took := time.Since(began); took < (days-1)*interval {
		t.Errorf("%d requests took only %s", server.Requests.Load(), took)
	}
}
