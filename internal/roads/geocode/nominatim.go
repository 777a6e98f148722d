package geocode

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/tripd/tripd/model"
)

const (
	// patience bounds one request, and one pause that the server asks for. A replan may be waiting.
	patience     = 10 * time.Second
	tries        = 3
	maxReply     = 1 << 20
	maxQueryRune = 300
)

// nominatim is a server that answers /search as Nominatim does.
type nominatim struct {
	root *url.URL
	// name is the root without its secrets.
	name     string
	interval time.Duration
	turns    *turns
	depot    *model.Position
}

func newNominatim(s Settings, depot *model.Position) (*nominatim, error) {
	root, err := url.Parse(s.URL)
	if err != nil {
		return nil, &model.InputError{Field: "geocoder_url", Cause: "is not a URL"}
	}
	root.Path = strings.TrimSuffix(strings.TrimRight(root.Path, "/"), "/search")
	name := root.Host + root.Path
	shared, _ := turnsByServer.LoadOrStore(name, &turns{})
	return &nominatim{root: root, name: name, interval: s.Interval, turns: shared.(*turns), depot: depot}, nil
}

// viewbox has the server rank the depot's surroundings first. It is coarse, so that
// it outlasts a correction of the depot's coordinates.
func (n *nominatim) viewbox() string {
	if n.depot == nil {
		return ""
	}
	return fmt.Sprintf("%.1f,%.1f,%.1f,%.1f", max(n.depot.X-1, -180), max(n.depot.Y-1, -90), min(n.depot.X+1, 180), min(n.depot.Y+1, 90))
}

func (n *nominatim) search(ctx context.Context, address string) (matches []match, err error) {
	target := n.root.JoinPath("search")
	query := target.Query()
	query.Set("q", fmt.Sprintf("%.*s", maxQueryRune, strings.Join(strings.Fields(address), " ")))
	query.Set("format", "json")
	query.Set("addressdetails", "1")
	query.Set("limit", "5")
	if box := n.viewbox(); box != "" {
		query.Set("viewbox", box)
	}
	target.RawQuery = query.Encode()
	for try, again := 0, true; again && try < tries; try++ {
		if err = n.turns.await(ctx, n.interval); err != nil {
			break
		}
		matches, again, err = n.get(ctx, target)
	}
	if err != nil {
		return nil, fmt.Errorf("the geocoder at %s failed: %w", n.name, err)
	}
	return matches, nil
}

// get also reports whether its failure is worth another try.
func (n *nominatim) get(ctx context.Context, target *url.URL) (matches []match, again bool, _ error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, target.String(), nil)
	if err != nil {
		return nil, false, errors.New("its URL cannot be used")
	}
	request.Header.Set("User-Agent", "tripd") // the public server turns away a library's own
	reply, err := http.DefaultClient.Do(request)
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	if err != nil {
		return nil, false, err
	}
	defer reply.Body.Close()
	if status := reply.StatusCode; status != http.StatusOK {
		if seconds, err := strconv.ParseUint(reply.Header.Get("Retry-After"), 10, 32); err == nil {
			n.turns.pause(min(time.Duration(seconds)*time.Second, time.Hour))
		}
		return nil, status == http.StatusTooManyRequests || status >= http.StatusInternalServerError, fmt.Errorf("it answered with status %d", status)
	}
	if err := json.NewDecoder(io.LimitReader(reply.Body, maxReply)).Decode(&matches); err != nil {
		return nil, false, errors.New("its answer is not Nominatim's list of places")
	}
	return matches, false, nil
}

// turnsByServer has all the days and imports of this process share one pace.
var turnsByServer sync.Map

type turns struct {
	mu sync.Mutex
	// next is when the interval ends, and resume when the server's own pause does.
	next, resume time.Time
}

func (t *turns) await(ctx context.Context, interval time.Duration) error {
	for {
		t.mu.Lock()
		pause := time.Until(t.resume)
		wait := max(pause, time.Until(t.next))
		if wait <= 0 {
			t.next = time.Now().Add(interval)
		}
		t.mu.Unlock()
		switch {
		case wait <= 0:
			return nil
		case pause > patience:
			return fmt.Errorf("it asked for a pause of %s; geocoder_interval spaces the requests", pause.Round(time.Second))
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

func (t *turns) pause(d time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.resume = time.Now().Add(d)
}
