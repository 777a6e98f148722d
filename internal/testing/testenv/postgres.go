// Package testenv gives tests real servers: Postgres, NATS, and a proxy that cuts
// them off. Each is cleaned up when its test ends.
package testenv

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
)

// Suite runs a package's tests and then removes the cluster that they shared:
//
//	func TestMain(m *testing.M) { os.Exit(testenv.Suite{M: m}.Run()) }
//
// It can also stand in for m in testscript.Main and goleak.VerifyTestMain.
type Suite struct{ M *testing.M }

var shared struct {
	// url starts the cluster when first called. It is nil outside a Suite.
	url       func() (config.URL, error)
	databases atomic.Int64
}

// Run returns the exit code.
func (s Suite) Run() int {
	cleanUp := func() error { return nil }
	shared.url = sync.OnceValues(func() (config.URL, error) {
		dir, err := os.MkdirTemp("", "tripd-test-")
		if err != nil {
			return "", err
		}
		cluster := embedded.NewPostgres(dir, embedded.Scratch)
		cleanUp = func() error { return errors.Join(cluster.Stop(), os.RemoveAll(dir)) }
		return cluster.Start(context.Background())
	})
	code := s.M.Run()
	if err := cleanUp(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return code
}

// Database returns the URL of a new, empty database in the [Suite]'s cluster, created
// with any options.
func Database(t testing.TB, options ...string) string {
	t.Helper()
	if shared.url == nil {
		t.Fatal("testenv.Database needs a TestMain that runs a testenv.Suite")
	}
	admin, err := shared.url()
	must(t, err)
	name := fmt.Sprint("test", shared.databases.Add(1))
	must(t, execute(admin, "CREATE DATABASE "+name+" "+strings.Join(options, " ")))
	t.Cleanup(func() { must(t, execute(admin, "DROP DATABASE "+name+" WITH (FORCE)")) })
	u, err := url.Parse(string(admin))
	must(t, err)
	u.Path = name
	return u.String()
}

func execute(database config.URL, sql string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, string(database))
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, sql)
	return errors.Join(err, conn.Close(ctx))
}

// Postgres starts a cluster of the test's own, which it may stop and restart.
// That takes a second or two; [Database] is much quicker.
func Postgres(t testing.TB) *Server {
	t.Helper()
	return newServer(t, embedded.NewPostgres(t.TempDir(), embedded.Scratch))
}
