// Package web serves the dispatcher's page, the drivers' pages and the HTTP API.
//
// Depots are named in the query, never in the path: an id may be ".." or hold a
// slash, which browsers and proxies rewrite in a path however it is escaped.
package web

import (
	"context"
	"errors"
	"net/http"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/internal/format/page"
)

// Options configure the handler.
type Options struct {
	// Token must come with every request. Without one, only requests addressed
	// to a loopback name are answered.
	Token string
	// Log is told of the Source's faults. It may be nil.
	Log *zap.Logger
	Map Map
	// Desk is nil while writing is off.
	Desk *Desk
}

// sourceTimeout keeps a stalled database from gathering a request from every
// open page.
const sourceTimeout = 20 * time.Second

type server struct {
	source Source
	chart  Map
	desk   *Desk
	log    *zap.Logger
	// solves and imports hold a token for each that is running.
	solves, imports chan struct{}
}

// New returns the handler of the page and the API, to be mounted at "/".
func New(source Source, options Options) http.Handler {
	s := &server{source: source, chart: options.Map, desk: options.Desk, log: options.Log}
	if s.log == nil {
		s.log = zap.NewNop()
	}
	if s.desk != nil {
		s.solves, s.imports = make(chan struct{}, s.desk.Settings.HTTP.Solves), make(chan struct{}, mostImports)
	}
	guarded, mux := http.NewServeMux(), http.NewServeMux()
	for _, route := range s.routes() {
		// A driver's link is its own token.
		if route.access == driver {
			mux.Handle(route.pattern, s.handle(route))
		} else {
			guarded.Handle(route.pattern, s.handle(route))
		}
	}
	mux.Handle("/", Guard(options.Token, guarded))
	return mux
}

// access says who may use a route.
type access int

const (
	// reader is whoever passes [Guard].
	reader access = iota
	// dispatcher is a reader, while writing is on.
	dispatcher
	// driver is whoever has a link, while writing is on.
	driver
)

type route struct {
	pattern string
	access  access
	// serve returns its error before it has written anything.
	serve func(http.ResponseWriter, *http.Request) error
}

// routes are all that there are. A test holds schema/openapi.json to them.
func (s *server) routes() []route {
	return []route{
		{"GET /{$}", reader, s.daysPage},
		{"GET /day", reader, s.dayPage},
		{"GET /api/days", reader, s.days},
		{"GET /api/versions", reader, s.versions},
		{"GET /api/plan", reader, s.plan},
		{"GET /api/roads", reader, s.roads},
		{"GET /api/schema/{file}", reader, schemaFile},

		{"GET /setup", dispatcher, s.setupPage},
		{"GET /prepare", dispatcher, s.preparePage},
		{"GET /api/progress", dispatcher, s.progress},
		{"GET /api/order", dispatcher, s.order},
		{"POST /api/requests", dispatcher, s.postRequest},
		{"POST /api/events", dispatcher, s.postEvent},
		{"POST /api/import", dispatcher, s.postImport},
		{"POST /api/roster", dispatcher, s.postRoster},
		{"POST /api/solve", dispatcher, s.postSolve},
		{"POST /api/try", dispatcher, s.postTry},

		{"GET /driver", driver, s.driverPage},
		{"POST /driver", driver, s.postTap},
	}
}

// handle runs a route. One that writes may take as long as its solve does.
func (s *server) handle(route route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", page.Policy()+"; frame-ancestors 'none'")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-store")
		if r.Method != http.MethodPost {
			ctx, cancel := context.WithTimeout(r.Context(), sourceTimeout)
			defer cancel()
			r = r.WithContext(ctx)
		}
		err := s.admit(route, r)
		if err == nil {
			err = route.serve(w, r)
		}
		if err != nil && !errors.Is(r.Context().Err(), context.Canceled) {
			s.fail(w, r, err)
		}
	})
}

// admit keeps another site's page from writing through a dispatcher's browser, which would
// add the token by itself. A browser says where a request comes from; a program does not.
func (s *server) admit(route route, r *http.Request) error {
	switch {
	case route.access == reader:
		return nil
	case s.desk == nil:
		return refusal{http.StatusForbidden, "writing is off; start the daemon with http_write = true (TRIPD_HTTP_WRITE)"}
	case new(http.CrossOriginProtection).Check(r) != nil:
		return refusal{http.StatusForbidden, "another site's page may not write here"}
	}
	return nil
}
