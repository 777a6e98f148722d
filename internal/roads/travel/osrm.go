package travel

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/tripd/tripd/model"
)

// ErrOutage is in the chain of an error that came of OSRM's being down or
// unwell, so that a later try may succeed.
var ErrOutage = errors.New("OSRM is not answering")

// errTooBig means that a smaller block may succeed.
var errTooBig = errors.New("OSRM refuses a table this large")

// errHungUp is a connection closed with no status: a passing fault, or a URL
// that is too long.
var errHungUp = errors.New("it closed the connection")

// errTooOften is the answer of a server that limits how often it is asked.
var errTooOften = errors.New("it said 429 Too Many Requests; osrm_interval spaces the requests")

// noSegmentError names, by its index or else by -1, a coordinate with no road near it.
type noSegmentError int

func (noSegmentError) Error() string { return "OSRM finds no road near a coordinate" }

const (
	attempts = 4
	// safeURL is a length that no server refuses.
	safeURL = 1000
	// maxReply is many times the largest block's reply.
	maxReply = 16 << 20
)

// osrm calls one server's table service.
type osrm struct {
	base    *url.URL
	timeout time.Duration
	backoff time.Duration
	// interval is the least time between two requests.
	interval time.Duration
}

func newOSRM(s Settings) (*osrm, error) {
	base, err := url.Parse(s.OSRMURL)
	if err != nil || base.Host == "" {
		// The parser's error quotes the URL, and so any password in it.
		return nil, &model.InputError{Field: "osrm_url", Cause: "is not an http or https URL"}
	}
	return &osrm{
		base:     base.JoinPath("/table/v1", cmp.Or(s.Profile, DefaultProfile)),
		timeout:  cmp.Or(s.Timeout, DefaultTimeout),
		backoff:  cmp.Or(s.Backoff, 250*time.Millisecond),
		interval: s.Interval,
	}, nil
}

// name is as much of the address as can be shown.
func (o *osrm) name() string { return o.base.Scheme + "://" + o.base.Host }

// fingerprint tells this server's answers from another's, or another profile's.
func (o *osrm) fingerprint() string {
	sum := sha256.Sum256([]byte(o.base.Host + o.base.RequestURI()))
	return fmt.Sprintf("%x", sum[:8])
}

// block is one request. Its sources and destinations index its points.
type block struct {
	points                []point
	sources, destinations []int
}

// reply is OSRM's answer to a block. Rows are sources.
type reply struct {
	Code, Message         string
	Durations, Distances  [][]*float64
	Sources, Destinations []waypoint
}

// waypoint has the metres by which OSRM moved a coordinate to put it on a road.
type waypoint struct{ Distance float64 }

// table asks for a block, and tries again while the fault looks like an outage.
func (o *osrm) table(ctx context.Context, b block) (*reply, error) {
	address := o.address(b)
	for attempt, wait := 1, o.backoff; ; attempt, wait = attempt+1, 2*wait {
		answer, passing, err := o.get(ctx, address, b)
		switch {
		case ctx.Err() != nil:
			return nil, fmt.Errorf("asking OSRM at %s: %w", o.name(), context.Cause(ctx))
		case !passing:
			return answer, err
		case errors.Is(err, errHungUp) && attempt > 1 && len(address) > safeURL && len(b.points) > 2:
			return nil, errTooBig
		case attempt == attempts:
			return nil, fmt.Errorf("%w at %s, after %d tries: %w", ErrOutage, o.name(), attempts, err)
		case errors.Is(err, errTooOften):
			wait = max(wait, 4*o.backoff) // Such limits count by the second.
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
		}
	}
}

func (o *osrm) address(b block) string {
	address := *o.base
	address.RawQuery, address.Fragment = "", ""
	text := address.String() + "/" + joined(b.points, point.String) + "?annotations=duration,distance" +
		"&sources=" + joined(b.sources, strconv.Itoa) + "&destinations=" + joined(b.destinations, strconv.Itoa)
	if o.base.RawQuery != "" {
		text += "&" + o.base.RawQuery
	}
	return text
}

func joined[T any](items []T, text func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = text(item)
	}
	return strings.Join(parts, ";")
}

// get makes one try. It reports whether a fault may pass by itself.
func (o *osrm) get(ctx context.Context, address string, b block) (_ *reply, passing bool, _ error) {
	pace := paceOf(o.name())
	if err := pace.await(ctx, o.interval); err != nil {
		return nil, false, fmt.Errorf("%w at %s: %w", ErrOutage, o.name(), err)
	}
	ctx, cancel := context.WithTimeout(ctx, o.timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, false, o.transportError(err)
	}
	request.Header.Set("User-Agent", "tripd")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, true, o.transportError(err)
	}
	defer response.Body.Close()
	if response.StatusCode >= http.StatusBadRequest {
		pace.heed(response.Header)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReply))
	if err != nil {
		return nil, true, o.transportError(err)
	}
	return o.read(response.StatusCode, body, b)
}

// transportError leaves out the URL, which is long and may hold a key.
func (o *osrm) transportError(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("no reply within %s", o.timeout)
	case errors.Is(err, io.EOF), errors.Is(err, syscall.ECONNRESET), errors.Is(err, syscall.EPIPE):
		return errHungUp
	}
	return err
}

func (o *osrm) read(status int, body []byte, b block) (_ *reply, passing bool, _ error) {
	var r reply
	unreadable := json.Unmarshal(body, &r)
	said := fmt.Sprintf("%d %s", status, http.StatusText(status))
	switch {
	case r.Code == "TooBig", status == http.StatusRequestURITooLong, status == http.StatusRequestHeaderFieldsTooLarge:
		return nil, false, errTooBig
	case r.Code == "NoSegment":
		return nil, false, noSegmentIn(r.Message, len(b.points))
	case status == http.StatusTooManyRequests:
		return nil, true, errTooOften
	case status >= 500, status == http.StatusRequestTimeout:
		return nil, true, fmt.Errorf("it said %s", said)
	case status != http.StatusOK:
		// Only the code is repeated, since a message may quote the request's key.
		return nil, false, fmt.Errorf("OSRM at %s refused a table with %s: check osrm_url and osrm_profile",
			o.name(), strings.TrimSpace(fmt.Sprintf("%s %.40s", said, r.Code)))
	case unreadable != nil || r.Code != "Ok" || !b.fits(r.Durations) || !b.fits(r.Distances):
		return nil, true, errors.New("its reply is not the table of durations and distances that was asked for")
	}
	return &r, false, nil
}

func (b block) fits(table [][]*float64) bool {
	for _, row := range table {
		if len(row) != len(b.destinations) {
			return false
		}
	}
	return len(table) == len(b.sources)
}

// noSegmentIn reads the index with which OSRM ends its message.
func noSegmentIn(message string, points int) noSegmentError {
	message = strings.TrimRight(message, ". ")
	index, err := strconv.Atoi(message[strings.LastIndexByte(message, ' ')+1:])
	if err != nil || index < 0 || index >= points {
		return -1
	}
	return noSegmentError(index)
}

// probe counts NoSegment as health: the place may simply be off this map.
func (o *osrm) probe(ctx context.Context, p point) error {
	_, passing, err := o.get(ctx, o.address(alone(p)), alone(p))
	if passing {
		return fmt.Errorf("%w at %s: %w", ErrOutage, o.name(), err)
	}
	if _, noSegment := errors.AsType[noSegmentError](err); noSegment {
		return nil
	}
	return err
}
