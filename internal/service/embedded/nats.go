package embedded

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	natsd "github.com/nats-io/nats-server/v2/server"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
)

// NATS is one process's handle on a data directory's NATS server. It is not safe
// for concurrent use.
type NATS struct {
	home
	lifetime Lifetime
	log      *zap.Logger
	// hosted is nil, and alive not held, unless this process is the host.
	hosted *natsd.Server
	alive  lock
	// said is the log of the hosted server.
	said *natsLog
}

func natsHome(dataDir string) home {
	return home{filepath.Join(dataDir, "nats"), "nats://tripd:%s@%s"}
}

// NewNATS returns a handle; nothing runs before [NATS.Start].
func NewNATS(dataDir string, lifetime Lifetime, log *zap.Logger) *NATS {
	return &NATS{home: natsHome(dataDir), lifetime: lifetime, log: log}
}

// Start hosts the server unless some process does, and returns its URL.
func (n *NATS) Start(ctx context.Context) (config.URL, error) {
	return n.start(ctx, "embedded NATS", func() error {
		if n.running() {
			return nil
		}
		// A server that cannot write stays up until there is room, so that it still
		// delivers what it holds, and commands still find their daemon.
		if err := CheckRoom(n.dir); err != nil {
			return err
		}
		if err := n.Stop(); err != nil {
			return err
		}
		return n.host(ctx)
	})
}

// running stays true for the host even if the lock's file is deleted. It is false
// after a failed write, from which nats-server recovers only by a restart.
func (n *NATS) running() bool {
	if n.hosted != nil {
		return n.hosted.JetStreamEnabled() && !n.said.writeFailed.Load()
	}
	return n.home.running()
}

// leastRoom is the largest message that the server takes.
const leastRoom = 1 << 20

// CheckRoom writes a file in dir and deletes it, to see whether the disk has room.
func CheckRoom(dir string) error {
	file, err := os.CreateTemp(dir, "room-")
	if err != nil {
		return err
	}
	unlinkErr := os.Remove(file.Name())
	_, err = file.Write(make([]byte, leastRoom))
	return errors.Join(err, unlinkErr, file.Close())
}

func (n *NATS) host(ctx context.Context) error {
	if err := n.claim(); err != nil {
		return err
	}
	a, err := n.keptAccess()
	if err != nil {
		return err
	}
	if a, err = n.chooseAccess(ctx, a); err != nil {
		return err
	}
	if err := n.writeAccess(a); err != nil {
		return err
	}
	hosted, err := natsd.NewServer(&natsd.Options{
		Host: "127.0.0.1", Port: a.Port, Username: "tripd", Password: a.Password,
		JetStream: true, StoreDir: n.dir, SyncAlways: n.lifetime == Durable,
		// Left to itself, the server would keep to what the disk had free at its start.
		JetStreamMaxStore: 1 << 50,
		NoSigs:            true,
	})
	if err != nil {
		return err
	}
	if n.alive, err = acquire(ctx, n.path(aliveLock), exclusive); err != nil {
		return err
	}
	n.hosted = hosted
	log := &natsLog{SugaredLogger: n.log.Named("nats").Sugar(), fatal: make(chan error, 1)}
	n.said = log
	hosted.SetLogger(log, false, false)
	hosted.Start()
	err = await(ctx, func() (bool, error) {
		select {
		case err := <-log.fatal:
			return false, err
		default:
			return hosted.ReadyForConnections(time.Millisecond), nil
		}
	})
	if err != nil {
		return errors.Join(err, n.Stop())
	}
	return nil
}

// Stop shuts the server down if this process hosts it. Another daemon on the
// data directory then takes over, at the same URL.
func (n *NATS) Stop() error {
	if n.hosted != nil {
		n.hosted.Shutdown()
		n.hosted.WaitForShutdown()
		n.alive.release()
		n.hosted = nil
	}
	return nil
}

// natsLog passes the server's errors on, and its chatter only at debug level.
type natsLog struct {
	*zap.SugaredLogger
	fatal       chan error
	writeFailed atomic.Bool
}

// Errorf watches for failed writes, of which only the log tells in every case.
func (l *natsLog) Errorf(format string, v ...any) {
	text := fmt.Sprintf(format, v...)
	if strings.Contains(strings.ToLower(text), "critical write error") {
		l.writeFailed.Store(true)
	}
	l.Error(text)
}

func (l *natsLog) Noticef(format string, v ...any) { l.Debugf(format, v...) }
func (l *natsLog) Warnf(format string, v ...any)   { l.Debugf(format, v...) }
func (l *natsLog) Tracef(string, ...any)           {}

// Fatalf must not end the process, as the server's own logger would.
func (l *natsLog) Fatalf(format string, v ...any) {
	l.Errorf(format, v...)
	select {
	case l.fatal <- fmt.Errorf(format, v...):
	default:
	}
}
