// Package web serves the dispatcher's page and the read-only HTTP API.
//
// Depots are named in the query, never in the path: an id may be ".." or hold a
// slash, which browsers and proxies rewrite in a path however it is escaped.
package web

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/model"
)

// Options configure the handler.
type Options struct {
	// Token must come with every request. Without one, only requests addressed
	// to a loopback name are answered.
	Token string
	// Log is told of the Source's faults. It may be nil.
	Log *zap.Logger
}

// sourceTimeout keeps a stalled database from gathering a request from every
// open page.
const sourceTimeout = 20 * time.Second

type server struct {
	source Source
	log    *zap.Logger
}

// New returns the handler of the page and the API, to be mounted at "/".
func New(source Source, options Options) http.Handler {
	s := &server{source: source, log: options.Log}
	if s.log == nil {
		s.log = zap.NewNop()
	}
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", s.handle(s.daysPage))
	mux.Handle("GET /day", s.handle(s.dayPage))
	mux.Handle("GET /api/days", s.handle(s.days))
	mux.Handle("GET /api/versions", s.handle(s.versions))
	mux.Handle("GET /api/plan", s.handle(s.plan))
	return Guard(options.Token, mux)
}

// handle runs a route. A route returns its error before it has written anything.
func (s *server) handle(route func(http.ResponseWriter, *http.Request) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", page.Policy()+"; frame-ancestors 'none'")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-store")
		ctx, cancel := context.WithTimeout(r.Context(), sourceTimeout)
		defer cancel()
		if err := route(w, r.WithContext(ctx)); err != nil && r.Context().Err() == nil {
			s.fail(w, r, err)
		}
	})
}

// fail tells the client what it did wrong, and only the log what went wrong here.
func (s *server) fail(w http.ResponseWriter, r *http.Request, err error) {
	status, text, etag := http.StatusServiceUnavailable, "the plans cannot be read just now", `"unavailable"`
	if bad, ok := errors.AsType[badRequest](err); ok {
		status, text, etag = http.StatusBadRequest, bad.Error(), ""
	} else if errors.Is(err, ErrNotFound) {
		// The page of a day without a plan waits for one.
		status, text, etag = http.StatusNotFound, err.Error(), `"none"`
		w.Header().Set("ETag", etag)
	} else {
		s.log.Error("cannot serve a plan", zap.String("url", r.URL.RequestURI()), zap.Error(err))
	}
	if strings.HasPrefix(r.URL.Path, "/api/") {
		_ = sendJSON(w, status, map[string]string{"error": text}) // a map of strings always marshals
		return
	}
	w.Header().Set("Content-Type", htmlType)
	w.WriteHeader(status)
	// There is no one left to tell if this fails.
	_ = page.WriteNotice(w, etag, http.StatusText(status), strings.ToUpper(text[:1])+text[1:]+".")
}

// badRequest is a fault in the query. An InputError from the Source is not one.
type badRequest struct{ *model.InputError }
