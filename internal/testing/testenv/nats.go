package testenv

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
)

// NATS starts the embedded server, with JetStream.
func NATS(t testing.TB) *Server {
	t.Helper()
	return newServer(t, embedded.NewNATS(t.TempDir(), embedded.Scratch, zap.NewNop()))
}

// InstalledNATS starts the system's nats-server program, 2.9.10 on Debian 12, with
// JetStream and any further arguments.
func InstalledNATS(t testing.TB, args ...string) *Server {
	t.Helper()
	program := Program(t, "nats-server", "/usr/sbin/nats-server")
	port, err := embedded.FreePort()
	must(t, err)
	return newServer(t, &installedNATS{program: program, dir: t.TempDir(), port: strconv.Itoa(port), args: args})
}

// NATSCluster starts three installed servers as a cluster, and returns them by name.
func NATSCluster(t testing.TB) map[string]*Server {
	t.Helper()
	var routes []string
	for range 3 {
		port, err := embedded.FreePort()
		must(t, err)
		routes = append(routes, fmt.Sprint("nats://127.0.0.1:", port))
	}
	servers := map[string]*Server{}
	for i, route := range routes {
		name := fmt.Sprint("node", i)
		servers[name] = InstalledNATS(t, "--name", name, "--cluster_name", "test", "--cluster", route, "--routes", strings.Join(routes, ","))
	}
	return servers
}

// Kill ends an installed NATS server without warning.
func (s *Server) Kill() {
	s.t.Helper()
	n, ok := s.process.(*installedNATS)
	if !ok || n.cmd == nil {
		s.t.Fatal("only a running nats-server program can be killed")
	}
	must(s.t, n.cmd.Process.Kill())
	if err := <-n.exited; err == nil {
		s.t.Fatal("nats-server had ended before it was killed")
	}
	n.cmd = nil
}

// Program returns the path of the first of the names that is installed. If none
// is, it skips the test; in CI, where nothing may be missing, it fails it.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed", names[0])
	}
	t.Skipf("%s is not installed", names[0])
	return ""
}

type installedNATS struct {
	program, dir, port string
	args               []string
	// cmd is nil while the server is down.
	cmd    *exec.Cmd
	exited chan error
}

func (n *installedNATS) Start(ctx context.Context) (config.URL, error) {
	url := config.URL("nats://127.0.0.1:" + n.port)
	if n.cmd != nil {
		return url, nil
	}
	log, err := os.Create(filepath.Join(n.dir, "log"))
	if err != nil {
		return "", err
	}
	defer log.Close()
	cmd := exec.Command(n.program, append([]string{"-js", "-sd", n.dir, "-a", "127.0.0.1", "-p", n.port}, n.args...)...)
	cmd.Stderr = log
	if err := cmd.Start(); err != nil {
		return "", err
	}
	n.cmd, n.exited = cmd, make(chan error, 1)
	go func() { n.exited <- cmd.Wait() }()
	for {
		select {
		case <-ctx.Done():
			return "", ctx.Err()
		case err := <-n.exited:
			n.cmd = nil
			said, _ := os.ReadFile(log.Name())
			return "", fmt.Errorf("nats-server ended: %w\n%s", err, said)
		case <-time.After(10 * time.Millisecond):
			if said, _ := os.ReadFile(log.Name()); strings.Contains(string(said), "Server is ready") {
				return url, nil
			}
		}
	}
}

func (n *installedNATS) Stop() error {
	if n.cmd == nil {
		return nil
	}
	cmd := n.cmd
	n.cmd = nil
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		return err
	}
	return <-n.exited
}
