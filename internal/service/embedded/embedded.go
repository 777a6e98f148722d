// Package embedded runs the servers for which no URL is set: nats-server inside
// the daemon, and a private Postgres cluster from the installed binaries.
//
// Both listen on loopback behind random passwords that only the data directory's
// owner can read. Any number of processes may share one data directory. They
// agree through file locks alone, which the kernel frees however a process dies:
// Postgres runs until its last user leaves, and one daemon at a time hosts NATS.
package embedded

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
)

// ErrNoDaemon means that the embedded NATS is not up, since only a daemon hosts it.
var ErrNoDaemon = errors.New("no daemon is running")

// server is what the two embedded servers have in common.
type server interface {
	// Start brings the server up unless it is up, here or in another process.
	Start(ctx context.Context) (config.URL, error)
	// Stop gives up this process's part in it.
	Stop() error
	running() bool
}

// Serve gives a daemon its servers. It fills each empty URL of cfg, and keeps the
// server behind it up until stop is called, even after ctx has ended.
func Serve(ctx context.Context, cfg *config.Config, log *zap.Logger) (stop func() error, err error) {
	if cfg.NATS.URL != "" && cfg.DatabaseURL != "" {
		return func() error { return nil }, nil
	}
	dir, err := cfg.DataPath()
	if err != nil {
		return nil, err
	}
	return serve(ctx, cfg, log, NewNATS(dir, Durable, log), NewPostgres(dir, Durable))
}

// ServeScratch is like [Serve] for [Scratch] servers in dir. It replaces both URLs.
func ServeScratch(ctx context.Context, dir string, cfg *config.Config, log *zap.Logger) (stop func() error, err error) {
	cfg.NATS.URL, cfg.DatabaseURL = "", ""
	return serve(ctx, cfg, log, NewNATS(dir, Scratch, log), NewPostgres(dir, Scratch))
}

func serve(ctx context.Context, cfg *config.Config, log *zap.Logger, nats, postgres server) (func() error, error) {
	var (
		started []server
		keepers sync.WaitGroup
	)
	keeping, stopKeeping := context.WithCancel(context.WithoutCancel(ctx))
	stop := sync.OnceValue(func() (err error) {
		stopKeeping()
		keepers.Wait()
		for _, s := range started {
			err = errors.Join(err, s.Stop())
		}
		return err
	})
	for _, need := range []struct {
		server
		url *config.URL
	}{{nats, &cfg.NATS.URL}, {postgres, &cfg.DatabaseURL}} {
		if *need.url != "" {
			continue
		}
		url, err := need.Start(ctx)
		if err != nil {
			return nil, errors.Join(err, need.Stop(), stop())
		}
		*need.url, started = url, append(started, need.server)
		log := log.With(zap.Stringer("url", url))
		log.Info("embedded server is up")
		keepers.Go(func() { keepUp(keeping, need.server, url, log) })
	}
	return stop, nil
}

// keepUp restarts a Postgres that crashed, and takes over a NATS whose host left.
func keepUp(ctx context.Context, s server, url config.URL, log *zap.Logger) {
	const look, retry = 200 * time.Millisecond, 2 * time.Second
	for pause := look; sleep(ctx, pause) == nil; {
		if pause = look; s.running() {
			continue
		}
		log.Warn("embedded server is down; starting it")
		switch now, err := s.Start(ctx); {
		case err != nil && ctx.Err() == nil:
			log.Error("embedded server did not start", zap.Error(err))
			pause = retry
		case err == nil && now != url:
			log.Error("embedded server lost its port or its password; restart the daemon", zap.Stringer("now", now))
		}
	}
}

// UseDatabase gives a command its database, with or without a daemon. If cfg
// names none, it fills in the embedded cluster, which is up until release is called.
func UseDatabase(ctx context.Context, cfg *config.Config) (release func() error, err error) {
	if cfg.DatabaseURL != "" {
		return func() error { return nil }, nil
	}
	dir, err := cfg.DataPath()
	if err != nil {
		return nil, err
	}
	postgres := NewPostgres(dir, Durable)
	if cfg.DatabaseURL, err = postgres.Start(ctx); err != nil {
		return nil, errors.Join(err, postgres.Stop())
	}
	return postgres.Stop, nil
}

// FindNATS fills in the running daemon's NATS if cfg names none. It starts
// nothing, as nobody would answer there: its error is then [ErrNoDaemon].
func FindNATS(ctx context.Context, cfg *config.Config) error {
	return find(ctx, cfg, natsHome, &cfg.NATS.URL, "TRIPD_NATS_URL")
}

// FindDatabase is [FindNATS] for Postgres, for those who cannot hold it up.
func FindDatabase(ctx context.Context, cfg *config.Config) error {
	return find(ctx, cfg, postgresHome, &cfg.DatabaseURL, "TRIPD_DATABASE_URL")
}

func find(ctx context.Context, cfg *config.Config, homeIn func(string) home, url *config.URL, variable string) error {
	if *url != "" {
		return nil
	}
	dir, err := cfg.DataPath()
	if err != nil {
		return err
	}
	if *url, err = homeIn(dir).find(ctx); err == nil && *url == "" {
		return fmt.Errorf(`%w on %s: start one with "tripd serve", or set %s`, ErrNoDaemon, dir, variable)
	}
	return err
}
