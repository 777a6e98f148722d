package embedded

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/tripd/tripd/config"
)

// The files of the Postgres home, besides those of every home.
const (
	// usersLock is shared by all the processes that need the cluster up.
	usersLock  = "users.lock"
	clusterDir = "cluster"
	// launchedFile holds the process id of the last server that tripd launched.
	launchedFile = "launched.pid"
	logFile      = "postgres.log"
)

// The files that Postgres itself keeps in clusterDir.
const (
	versionFile = "PG_VERSION"
	statusFile  = "postmaster.pid"
)

// patience covers crash recovery, or a last checkpoint, on a slow disk.
const patience = 2 * time.Minute

// Postgres is one process's handle on a data directory's cluster. It is not safe
// for concurrent use.
type Postgres struct {
	home
	lifetime Lifetime
	// using is held from Start to Stop.
	using lock
}

func postgresHome(dataDir string) home {
	return home{filepath.Join(dataDir, "postgres"), "postgres://tripd:%s@%s/tripd?sslmode=disable"}
}

// NewPostgres returns a handle; nothing runs before [Postgres.Start].
func NewPostgres(dataDir string, lifetime Lifetime) *Postgres {
	return &Postgres{home: postgresHome(dataDir), lifetime: lifetime}
}

// Start creates and launches the cluster as far as needed, and returns its URL.
// A server that is up is adopted, be it another daemon's or the orphan of one.
func (p *Postgres) Start(ctx context.Context) (config.URL, error) {
	return p.start(ctx, "embedded Postgres", func() error {
		up, err := p.settle(ctx)
		if err == nil && !up {
			err = p.launch(ctx)
		}
		if err == nil && p.using.File == nil {
			p.using, err = acquire(ctx, p.path(usersLock), shared)
		}
		return err
	})
}

// Stop leaves the cluster, and shuts it down if no other process uses it.
func (p *Postgres) Stop() error {
	if p.using.File == nil {
		return nil
	}
	using := p.using
	p.using = lock{}
	// The lock must be gone before the next to leave gains control, or each of two
	// could count on the other.
	err := p.controlling(context.Background(), func() error {
		defer using.release()
		if last, err := using.try(exclusive); !last {
			return err
		}
		return p.shutDown()
	})
	if err != nil {
		return fmt.Errorf("stop the embedded Postgres: %w", err)
	}
	return nil
}

// settle waits until the server either takes connections or is wholly gone.
func (p *Postgres) settle(ctx context.Context) (up bool, err error) {
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	err = await(waiting, func() (bool, error) {
		if !p.running() {
			return true, nil
		}
		status := p.readStatus()
		up = status.ready && accepts(status.port)
		return up, nil
	})
	if err != nil && ctx.Err() == nil {
		err = p.failure("it runs but takes no connections")
	}
	return up, err
}

func (p *Postgres) launch(ctx context.Context) error {
	if err := p.claim(); err != nil {
		return err
	}
	// No process of the last launch is left, but Postgres would take a zombie, or a
	// stranger with the same id, for one.
	if pid := p.launched(); pid != 0 && pid == p.readStatus().pid {
		if err := os.Remove(p.path(clusterDir, statusFile)); err != nil {
			return err
		}
	}
	if err := p.spawn(ctx); err != nil {
		return err
	}
	up, err := p.settle(ctx)
	if err != nil {
		return errors.Join(err, p.shutDown())
	}
	if !up {
		return p.failure("it ended at once")
	}
	return nil
}

// shutDown asks for Postgres's fast shutdown, which ends open sessions.
func (p *Postgres) shutDown() error {
	if pid := p.launched(); pid != 0 && p.running() {
		if err := syscall.Kill(pid, syscall.SIGINT); err != nil && !errors.Is(err, syscall.ESRCH) {
			return os.NewSyscallError("kill", err)
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if await(ctx, func() (bool, error) { return !p.running(), nil }) != nil {
		return p.failure("it is still running")
	}
	return nil
}

// launched returns the id in launchedFile, or 0.
func (p *Postgres) launched() int {
	text, _ := os.ReadFile(p.path(launchedFile))
	pid, _ := strconv.Atoi(string(text))
	return max(pid, 0)
}

// status is what the server says of itself in postmaster.pid.
type status struct {
	pid, port int
	ready     bool
}

// readStatus leaves zero whatever the server has not written yet.
func (p *Postgres) readStatus() (s status) {
	const pidLine, portLine, stateLine = 0, 3, 7
	text, _ := os.ReadFile(p.path(clusterDir, statusFile))
	lines := strings.Split(string(text), "\n")
	s.pid, _ = strconv.Atoi(lines[pidLine])
	if len(lines) > stateLine {
		s.port, _ = strconv.Atoi(lines[portLine])
		s.ready = strings.TrimSpace(lines[stateLine]) == "ready"
	}
	return s
}

// failure quotes the end of the server's log, which says why.
func (p *Postgres) failure(what string) error {
	text, _ := os.ReadFile(p.path(logFile))
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return fmt.Errorf("%s; %s ends:\n%s", what, p.path(logFile), strings.Join(lines[max(0, len(lines)-5):], "\n"))
}
