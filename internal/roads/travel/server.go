package travel

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"syscall"
	"time"

	"github.com/tripd/tripd/model"
)

// ErrOutage is in the chain of an error that came of the router's being down or
// unwell, so that a later try may succeed.
var ErrOutage = errors.New("not answering")

// errHungUp is a connection closed with no status: a passing fault, or a URL
// that is too long.
var errHungUp = errors.New("it closed the connection")

// errTooOften is the answer of a server that limits how often it is asked.
var errTooOften = errors.New("it said 429 Too Many Requests")

// passingError is a fault that may pass by itself.
type passingError struct{ error }

const (
	attempts = 4
	// maxReply is many times the largest block's reply.
	maxReply = 16 << 20
)

// server makes requests of a router: paced, limited in time, and tried again.
type server struct {
	// engine is the router's name, with which its settings' names begin.
	engine string
	root   *url.URL
	// attempts is the most tries of one request.
	attempts int
	timeout  time.Duration
	backoff  time.Duration
	// interval is the least time between two requests.
	interval time.Duration
}

// request is a GET, or a POST if it has a body.
type request struct {
	address string
	body    []byte
	// long is set if the address may be too long, and a shorter one is possible.
	long bool
	// read takes a reply whose status does not by itself tell of an outage.
	read func(status int, body []byte) error
}

func newServer(engine, root string, s Settings) (*server, error) {
	v := &server{
		engine: engine, attempts: attempts, interval: s.Interval,
		timeout: cmp.Or(s.Timeout, DefaultTimeout), backoff: cmp.Or(s.Backoff, 250*time.Millisecond),
	}
	var err error
	if v.root, err = url.Parse(root); err != nil || v.root.Host == "" {
		// The parser's error quotes the URL, and so any password in it.
		return nil, &model.InputError{Field: v.setting("url"), Cause: "is not an http or https URL"}
	}
	return v, nil
}

// name is as much of the address as can be shown.
func (s *server) name() string { return s.root.Scheme + "://" + s.root.Host }

func (s *server) setting(suffix string) string { return strings.ToLower(s.engine) + "_" + suffix }

// fingerprint tells one service's answers from another's.
func fingerprint(service *url.URL) string {
	sum := sha256.Sum256([]byte(service.Host + service.RequestURI()))
	return fmt.Sprintf("%x", sum[:8])
}

func (s *server) outage(cause error) error {
	return fmt.Errorf("%s is %w at %s: %w", s.engine, ErrOutage, s.name(), cause)
}

// refusal repeats only the router's code, since a message may quote the request's key.
func (s *server) refusal(status int, code, otherSetting string) error {
	said := strings.TrimSpace(fmt.Sprintf("%d %s %.40s", status, http.StatusText(status), code))
	return fmt.Errorf("%s at %s refused a request with %s: check %s and %s", s.engine, s.name(), said, s.setting("url"), s.setting(otherSetting))
}

// call makes a request, and tries again while the fault looks like an outage.
func (s *server) call(ctx context.Context, r request) error {
	for attempt, wait := 1, s.backoff; ; attempt, wait = attempt+1, 2*wait {
		err := s.try(ctx, r)
		fault, passing := errors.AsType[passingError](err)
		switch {
		case ctx.Err() != nil:
			return fmt.Errorf("asking %s at %s: %w", s.engine, s.name(), context.Cause(ctx))
		case !passing:
			return err
		case errors.Is(fault.error, errHungUp) && attempt > 1 && r.long:
			return errTooBig
		case s.attempts == 1:
			return s.outage(fault.error)
		case attempt == s.attempts:
			return s.outage(fmt.Errorf("after %d tries, %w", attempt, fault.error))
		case errors.Is(fault.error, errTooOften):
			wait = max(wait, 4*s.backoff) // Such limits count by the second.
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
		}
	}
}

func (s *server) try(ctx context.Context, r request) error {
	hint := s.setting("interval") + " spaces the requests"
	pace := paceOf(s.name())
	if err := pace.await(ctx, s.interval); err != nil {
		return s.outage(fmt.Errorf("%w; %s", err, hint))
	}
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	method, header := http.MethodGet, http.Header{"User-Agent": {"tripd"}}
	if r.body != nil {
		method, header["Content-Type"] = http.MethodPost, []string{"application/json"}
	}
	sent, err := http.NewRequestWithContext(ctx, method, r.address, bytes.NewReader(r.body))
	if err != nil {
		return s.transportError(err)
	}
	sent.Header = header
	response, err := http.DefaultClient.Do(sent)
	if err != nil {
		return passingError{s.transportError(err)}
	}
	defer response.Body.Close()
	status := response.StatusCode
	if status >= http.StatusBadRequest {
		pace.heed(response.Header)
	}
	switch body, err := io.ReadAll(io.LimitReader(response.Body, maxReply)); {
	case err != nil:
		return passingError{s.transportError(err)}
	case status == http.StatusRequestURITooLong, status == http.StatusRequestHeaderFieldsTooLarge, status == http.StatusRequestEntityTooLarge:
		return errTooBig
	case status == http.StatusTooManyRequests:
		return passingError{fmt.Errorf("%w; %s", errTooOften, hint)}
	case status >= 500, status == http.StatusRequestTimeout:
		return passingError{fmt.Errorf("it said %d %s", status, http.StatusText(status))}
	default:
		return r.read(status, body)
	}
}

// transportError leaves out the URL, which is long and may hold a key.
func (s *server) transportError(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("no reply within %s", s.timeout)
	case errors.Is(err, io.EOF), errors.Is(err, syscall.ECONNRESET), errors.Is(err, syscall.EPIPE):
		return errHungUp
	}
	return err
}
