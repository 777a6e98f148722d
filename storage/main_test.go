package storage_test

import (
	"errors"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func TestMain(m *testing.M) { os.Exit(testenv.Suite{M: m}.Run()) }

// db is a migrated database of one test's own.
type db struct {
	*testing.T
	*storage.Store
	pool *pgxpool.Pool
}

func newDB(t *testing.T) db {
	d := emptyDB(t)
	d.must(d.Migrate(t.Context()))
	return d
}

func emptyDB(t *testing.T) db {
	t.Parallel()
	pool, err := postgres.Open(t.Context(), "the test's database", testenv.Database(t))
	d := db{t, storage.New(pool), pool}
	d.must(err)
	t.Cleanup(pool.Close)
	return d
}

func (d db) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d db) sql(statement string) {
	d.Helper()
	_, err := d.pool.Exec(d.Context(), statement)
	d.must(err)
}

func (d db) expect(query, want string) {
	d.Helper()
	var got string
	d.must(d.pool.QueryRow(d.Context(), `select coalesce(string_agg(r::text, ' '), '') from (`+query+`) r`).Scan(&got))
	if got != want {
		d.Errorf("%s\n got: %s\nwant: %s", query, got, want)
	}
}

func (d db) expectRefusal(err error, naming ...string) {
	d.Helper()
	_, refused := errors.AsType[*model.InputError](err)
	for _, name := range naming {
		if !refused || !strings.Contains(err.Error(), name) {
			d.Errorf("got %v, want an input error that names %s", err, name)
		}
	}
}

// read returns a day without its travel.
func (d db) read(day storage.Day) *model.Spec {
	d.Helper()
	spec, err := d.Depot(d.Context(), day)
	d.must(err)
	spec.Vehicles, _, err = d.Fleet(d.Context(), spec)
	d.must(err)
	orders, err := d.Orders(d.Context(), day)
	d.must(err)
	spec.Orders = orders.Open
	return spec
}

func TestMigrateAtOnceAndRefuseANewerSchema(t *testing.T) {
	d := emptyDB(t)
	var starts sync.WaitGroup
	for range 6 {
		starts.Go(func() {
			if err := d.Migrate(t.Context()); err != nil {
				t.Error(err)
			}
		})
	}
	starts.Wait()
	d.expect(`select count(*) from tripd.current_stops`, "(0)")
	d.sql(`insert into tripd.migrations (name) values ('from the future')`)
	if err := d.Migrate(t.Context()); !errors.Is(err, storage.ErrNewerSchema) {
		t.Errorf("got %v", err)
	}
}
