// Package valhallatest runs the real Valhalla, which make test-tools installs, on a small map.
package valhallatest

import (
	"cmp"
	_ "embed" // for the script and the version
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
)

var (
	//go:embed serve.js
	script []byte
	//go:embed version
	version string
)

// DefaultPairs is Valhalla's own limit on a table.
const DefaultPairs = 2500

// Server is a running Valhalla.
type Server struct {
	URL string
	// Down makes it answer 503.
	Down atomic.Bool
	// Requests counts what it was asked.
	Requests atomic.Int64
}

// Start serves an OpenStreetMap file on a loopback port until the test ends. A
// table may have so many pairs.
func Start(t testing.TB, osm string, pairs int) *Server {
	t.Helper()
	home, dir := installed(t), t.TempDir()
	program := filepath.Join(dir, "serve.js")
	must(t, os.WriteFile(program, script, 0o600))
	cmd := exec.Command("node", program, home, osm, dir, strconv.Itoa(pairs))
	cmd.Stderr = os.Stderr
	stdin, err := cmd.StdinPipe()
	must(t, err)
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() {
		stdin.Close()
		_ = cmd.Wait() // A failure has shown in the test by now.
	})
	var port int
	if _, err := fmt.Fscan(stdout, &port); err != nil {
		t.Fatal("Valhalla did not start: ", err)
	}

	s := &Server{}
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: fmt.Sprint("127.0.0.1:", port)})
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.Requests.Add(1); s.Down.Load() {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(front.Close)
	s.URL = front.URL
	return s
}

// installed returns the folder that scripts/need fills.
func installed(t testing.TB) string {
	t.Helper()
	for _, program := range []string{"node", "npm", "python3"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("Valhalla needs %s, which is not installed", program)
		}
	}
	cache := cmp.Or(os.Getenv("XDG_CACHE_HOME"), filepath.Join(os.Getenv("HOME"), ".cache"))
	home := filepath.Join(cache, "tripd", "valhalla-"+strings.TrimSpace(version))
	if _, err := os.Stat(filepath.Join(home, "config.json")); err != nil {
		const advice = "Valhalla is not installed: run make test-tools"
		if os.Getenv("CI") != "" {
			t.Fatal(advice)
		}
		t.Skip(advice)
	}
	return home
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
