package embedded

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
)

const daemonVariable = "EMBEDDED_TEST_DAEMON"

// TestMain lets the test binary stand in for a daemon: it serves a data directory
// until its standard input ends.
func TestMain(m *testing.M) {
	dir := os.Getenv(daemonVariable)
	if dir == "" {
		os.Exit(m.Run())
	}
	cfg := &config.Config{DataDir: dir}
	stop, err := Serve(context.Background(), cfg, zap.NewNop())
	if err == nil {
		fmt.Println(string(cfg.DatabaseURL), string(cfg.NATS.URL))
		_, err = io.Copy(io.Discard, os.Stdin)
		err = errors.Join(err, stop())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

type daemon struct {
	*exec.Cmd
	stdin          io.Closer
	stdout         io.Reader
	database, nats string
}

func startDaemon(t *testing.T, program, dir string, as *syscall.Credential) *daemon {
	t.Helper()
	d := &daemon{Cmd: exec.Command(program)}
	d.Env, d.Stderr, d.Dir = append(os.Environ(), daemonVariable+"="+dir), os.Stderr, "/"
	d.SysProcAttr = &syscall.SysProcAttr{Credential: as}
	var inErr, outErr error
	d.stdin, inErr = d.StdinPipe()
	d.stdout, outErr = d.StdoutPipe()
	must(t, errors.Join(inErr, outErr, d.Start()))
	t.Cleanup(func() { _ = d.stop() }) // The test has checked, if it cares.
	return d
}

func (d *daemon) ready(t *testing.T) *daemon {
	t.Helper()
	_, err := fmt.Fscanln(bufio.NewReader(d.stdout), &d.database, &d.nats)
	must(t, err)
	return d
}

func (d *daemon) stop() error { return errors.Join(d.stdin.Close(), d.Wait()) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func self(t *testing.T) string {
	program, err := os.Executable()
	must(t, err)
	return program
}

func query(ctx context.Context, database, sql string) error {
	conn, err := pgx.Connect(ctx, database)
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, sql)
	return errors.Join(err, conn.Close(ctx))
}

func dialNATS(server string) error {
	conn, err := nats.Connect(server, nats.Timeout(patience))
	conn.Close()
	return err
}

func eventually(t *testing.T, try func() error) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	var last error
	if await(ctx, func() (bool, error) { last = try(); return last == nil, nil }) != nil {
		t.Fatal(last)
	}
}

// TestOneDataDirectory follows one cluster through its life, since each new one
// takes seconds to create.
func TestOneDataDirectory(t *testing.T) {
	t.Parallel()
	// The parent is closed, like /root, and the path too long for a Unix socket.
	closed := t.TempDir()
	must(t, os.Chmod(closed, 0o700))
	dir := filepath.Join(closed, "it's a "+strings.Repeat("long ", 30)+"path é")
	ctx, program, cluster := t.Context(), self(t), NewPostgres(dir, Durable)

	first, second := startDaemon(t, program, dir, nil), startDaemon(t, program, dir, nil)
	first.ready(t)
	second.ready(t)
	if first.database != second.database || first.nats != second.nats {
		t.Fatal("two daemons that started at once do not share their servers")
	}
	must(t, query(ctx, first.database, "CREATE TABLE kept ()"))
	kept := func() error { return query(ctx, first.database, "TABLE kept") }
	step := func(name string, f func(*testing.T)) {
		if !t.Run(name, f) {
			t.FailNow()
		}
	}

	step("other commands find them", func(t *testing.T) {
		cfg := &config.Config{DataDir: dir}
		must(t, errors.Join(FindNATS(ctx, cfg), FindDatabase(ctx, cfg)))
		must(t, errors.Join(dialNATS(string(cfg.NATS.URL)), query(ctx, string(cfg.DatabaseURL), "TABLE kept")))
	})
	step("other users are locked out", func(t *testing.T) {
		for _, guess := range []*url.Userinfo{nil, url.User("tripd"), url.UserPassword("tripd", "tripd"), url.User("postgres")} {
			if query(ctx, withUser(t, first.database, guess), "SELECT") == nil || dialNATS(withUser(t, first.nats, guess)) == nil {
				t.Errorf("%q got in without the password", guess)
			}
		}
		for _, h := range []home{natsHome(dir), postgresHome(dir)} {
			info, err := os.Stat(h.dir)
			must(t, err)
			if info.Mode().Perm() != 0o700 {
				t.Errorf("%s has mode %v", h.dir, info.Mode())
			}
		}
	})
	step("a crashed Postgres is restarted", func(t *testing.T) {
		must(t, syscall.Kill(cluster.launched(), syscall.SIGKILL))
		eventually(t, kept)
	})
	third := startDaemon(t, program, dir, nil).ready(t)
	step("the daemon that stays takes over", func(t *testing.T) {
		must(t, errors.Join(first.stop(), second.stop(), kept()))
		eventually(t, func() error { return dialNATS(first.nats) })
	})
	step("an orphan is adopted, and stopped by the last to leave", func(t *testing.T) {
		must(t, third.Process.Kill())
		_ = third.Wait() // It was killed.
		if err := FindNATS(ctx, &config.Config{DataDir: dir}); !errors.Is(err, ErrNoDaemon) {
			t.Errorf("FindNATS: %v, want ErrNoDaemon", err)
		}
		orphan := cluster.launched()
		next := startDaemon(t, program, dir, nil).ready(t)
		must(t, errors.Join(kept(), dialNATS(first.nats)))
		if cluster.launched() != orphan {
			t.Error("a second server was launched")
		}
		must(t, next.stop())
		if cluster.running() {
			t.Error("Postgres outlived its last user")
		}
	})
	useAlone := func(t *testing.T) {
		cfg := &config.Config{DataDir: dir}
		release, err := UseDatabase(ctx, cfg)
		must(t, err)
		must(t, errors.Join(query(ctx, string(cfg.DatabaseURL), "TABLE kept"), release()))
		if cluster.running() {
			t.Error("Postgres outlived the command")
		}
	}
	step("a command needs no daemon, and a taken port is replaced", func(t *testing.T) {
		a, err := cluster.readAccess()
		must(t, err)
		squatter, err := net.Listen("tcp", loopback(a.Port))
		must(t, err)
		defer squatter.Close()
		useAlone(t)
	})
	step("a lost password is replaced", func(t *testing.T) {
		must(t, os.Remove(cluster.path(accessFile)))
		useAlone(t)
	})
}

func withUser(t *testing.T, server string, user *url.Userinfo) string {
	u, err := url.Parse(server)
	must(t, err)
	u.User = user
	return u.String()
}

func TestOrdinaryUser(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("the other tests already run as an ordinary user")
	}
	t.Parallel()
	const nobody = 65534
	dir, err := os.MkdirTemp("/tmp", "tripd-test-")
	must(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	binary, err := os.ReadFile(self(t))
	must(t, err)
	program := filepath.Join(dir, "daemon")
	// A child forked during the write would keep the file too busy to run.
	syscall.ForkLock.RLock()
	err = os.WriteFile(program, binary, 0o755)
	syscall.ForkLock.RUnlock()
	must(t, errors.Join(err, os.Chown(dir, nobody, nobody)))

	d := startDaemon(t, program, dir, &syscall.Credential{Uid: nobody, Gid: nobody}).ready(t)
	cfg := &config.Config{DataDir: dir}
	release, err := UseDatabase(t.Context(), cfg)
	must(t, err)
	must(t, errors.Join(query(t.Context(), string(cfg.DatabaseURL), "SELECT"), release(), dialNATS(d.nats), d.stop()))

	if _, err := UseDatabase(t.Context(), &config.Config{DataDir: dir}); err == nil || !strings.Contains(err.Error(), "belongs to the user") {
		t.Errorf("root starting another user's cluster: %v, want a refusal", err)
	}
}

func TestOnlyTheUnsetURLIsEmbedded(t *testing.T) {
	const named = "postgres://127.0.0.1:1/named"
	cfg := &config.Config{DataDir: t.TempDir(), DatabaseURL: named}
	stop, err := Serve(t.Context(), cfg, zap.NewNop())
	must(t, err)
	must(t, errors.Join(dialNATS(string(cfg.NATS.URL)), stop()))
	if _, err := os.Stat(postgresHome(cfg.DataDir).dir); err == nil || cfg.DatabaseURL != named {
		t.Error("Postgres was embedded although its URL was set")
	}
}

func TestDataOfAnotherVersionIsRefused(t *testing.T) {
	cluster := NewPostgres(t.TempDir(), Durable)
	must(t, os.MkdirAll(cluster.path(clusterDir), 0o700))
	must(t, os.WriteFile(cluster.path(clusterDir, versionFile), []byte("99\n"), 0o600))
	if _, err := cluster.Start(t.Context()); err == nil || !strings.Contains(err.Error(), "install postgresql-99") || strings.Contains(err.Error(), "17") {
		t.Errorf("got %v, want the missing version named, and no other", err)
	}
}
