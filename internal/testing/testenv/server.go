package testenv

import (
	"context"
	"testing"

	"github.com/tripd/tripd/config"
)

// Server is a running Postgres or NATS. Its URL and its data outlast a restart.
type Server struct {
	URL     string
	t       testing.TB
	process process
}

type process interface {
	Start(ctx context.Context) (config.URL, error)
	Stop() error
}

func newServer(t testing.TB, p process) *Server {
	t.Helper()
	s := &Server{t: t, process: p}
	t.Cleanup(s.Stop)
	s.Start()
	return s
}

// Start returns once a stopped server takes connections again.
func (s *Server) Start() {
	s.t.Helper()
	url, err := s.process.Start(s.t.Context())
	must(s.t, err)
	if s.URL == "" {
		s.URL = string(url)
	} else if s.URL != string(url) {
		s.t.Fatalf("another program took the server's port; it moved to %s", url)
	}
}

// Stop ends the server and its connections, if it runs.
func (s *Server) Stop() {
	s.t.Helper()
	must(s.t, s.process.Stop())
}

// Restart stops the server and starts it.
func (s *Server) Restart() {
	s.t.Helper()
	s.Stop()
	s.Start()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
