package daemon

import (
	"testing"
	"time"

	"github.com/tripd/tripd/daemon/internal/queue"
)

func TestShares(t *testing.T) {
	const s = time.Second
	for name, c := range map[string]struct {
		horizon time.Duration
		crowd   queue.Crowd
		want    time.Duration
	}{
		"alone":                     {45 * s, queue.Crowd{Open: 1, Running: 1, Met: 1}, 30 * s},
		"alone after an outage":     {-600 * s, queue.Crowd{Open: 1, Running: 1, Met: 1}, 30 * s},
		"first of a crowd":          {45 * s, queue.Crowd{Open: 200, Running: 2, Met: 200}, 450 * time.Millisecond},
		"with ten daemons":          {45 * s, queue.Crowd{Open: 200, Running: 20, Met: 200}, 4500 * time.Millisecond},
		"after others' quick proof": {40 * s, queue.Crowd{Open: 10, Running: 2, Met: 200}, 8 * s},
		"last of a crowd":           {0, queue.Crowd{Open: 1, Running: 1, Met: 200}, 300 * time.Millisecond},
		"in a flood":                {45 * s, queue.Crowd{Open: 2000, Running: 2, Met: 2000}, s / 4},
	} {
		if got := (budget{least: s / 4, most: 30 * s, horizon: c.horizon, workers: 2}).in(c.crowd); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
