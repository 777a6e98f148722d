package backup

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func TestMain(m *testing.M) { os.Exit(testenv.Suite{M: m}.Run()) }

// olderDump holds plans, events and waiting messages, as the first release stored them.
const olderDump = "../../../../daemon/testdata/format-1/dump.sql"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func execute(t *testing.T, db Database, sql string) {
	t.Helper()
	must(t, db.query(t.Context(), func(conn storage.DB) error {
		_, err := conn.Exec(t.Context(), sql)
		return err
	}))
}

func migrated(t *testing.T, db Database) Database {
	t.Helper()
	must(t, db.query(t.Context(), func(conn storage.DB) error { return storage.New(conn).Migrate(t.Context()) }))
	return db
}

func empty(t *testing.T) Database { return Database{URL: testenv.Database(t) + "&pool_max_conns=3"} }

func older(t *testing.T) Database {
	dump, err := os.ReadFile(olderDump)
	must(t, err)
	db := empty(t)
	execute(t, db, string(dump))
	return db
}

func filled(t *testing.T) Database {
	db := migrated(t, older(t))
	execute(t, db, `
		insert into tripd.roster (depot_id, service_date, vehicle_id, driver) values ('dairy', '2099-06-03', 'van', 'Ünal');
		insert into tripd.travel values ('dairy', 'a', 'b', 'NaN', 1e-7);
		insert into tripd.road_cache (key, legs) values ('k', '\x00ff');
		alter table tripd.orders add mine text default E'tab\tand\nline'`)
	return db
}

// contents spells out every row and counter, but for what each database makes for itself.
func contents(t *testing.T, db Database, without ...string) string {
	t.Helper()
	var all strings.Builder
	must(t, db.query(t.Context(), func(conn storage.DB) error {
		rows, _ := conn.Query(t.Context(), `
			select format('%I.%I', schemaname, tablename) from pg_tables where schemaname in ('tripd', 'public') and tablename <> all($1) order by 1`,
			append(without, "migrations"))
		tables, err := pgx.CollectRows(rows, pgx.RowTo[string])
		for _, table := range append(tables, `(select sequencename, last_value from pg_sequences)`) {
			var text string
			err = errors.Join(err, conn.QueryRow(t.Context(), `select coalesce(string_agg(r::text, E'\n' order by r::text), '') from `+table+` r`).Scan(&text))
			fmt.Fprintf(&all, "%s\n%s\n", table, text)
		}
		return err
	}))
	return all.String()
}

func wantRefusal(t *testing.T, err error, naming string) {
	t.Helper()
	if _, refused := errors.AsType[*model.InputError](err); !refused || !strings.Contains(err.Error(), naming) {
		t.Errorf("got %v, want a refusal that says %q", err, naming)
	}
}

func TestARestoreLosesNothing(t *testing.T) {
	t.Parallel()
	source, file := filled(t), filepath.Join(t.TempDir(), "backup")
	source.Whole = true
	execute(t, source, `create table public.shops (name text); insert into public.shops values ('a user''s own')`)
	must(t, Write(t.Context(), source, file))
	want, target := contents(t, source), migrated(t, empty(t))
	for _, replace := range []bool{false, true} {
		must(t, Restore(t.Context(), target, file, replace))
		if got := contents(t, target); got != want {
			t.Fatalf("got\n%s\nwant\n%s", got, want)
		}
		wantRefusal(t, Restore(t.Context(), target, file, false), "--replace")
		execute(t, target, `delete from tripd.plans`)
	}
}

func TestABackupOfAnOlderSchemaIsMigrated(t *testing.T) {
	t.Parallel()
	source, target, file := older(t), empty(t), filepath.Join(t.TempDir(), "backup")
	execute(t, source, `create table public.not_tripds ()`)
	must(t, Write(t.Context(), source, file))
	must(t, Restore(t.Context(), target, file, false))
	if got, want := contents(t, target), contents(t, migrated(t, source), "not_tripds"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestARestoreThatIsRefusedChangesNothing(t *testing.T) {
	t.Parallel()
	db, file := filled(t), filepath.Join(t.TempDir(), "backup")
	wantRefusal(t, Write(t.Context(), empty(t), file), "no data")
	must(t, Write(t.Context(), db, file))
	want := contents(t, db)

	daemon, err := postgres.Open(t.Context(), "url", db.URL)
	must(t, err)
	must(t, daemon.Ping(t.Context()))
	wantRefusal(t, Restore(t.Context(), db, file, true), "stop it first")
	daemon.Close()

	whole, err := os.ReadFile(file)
	must(t, err)
	for _, damaged := range [][]byte{whole[:len(whole)-200], []byte("select 1"), nil} {
		must(t, os.WriteFile(file, damaged, 0o600))
		wantRefusal(t, Restore(t.Context(), db, file, true), "not a whole backup")
	}
	if got := contents(t, db); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// A daemon has made the schema by the time that a user can reach a new data folder with psql.
func TestAPlainDumpLoadsWholeIntoASchemaThatExists(t *testing.T) {
	t.Parallel()
	source, target := migrated(t, older(t)), migrated(t, empty(t))
	dump, err := os.Create(filepath.Join(t.TempDir(), "dump.sql"))
	must(t, err)
	must(t, errors.Join(source.run(t.Context(), dump, "pg_dump"), dump.Close()))
	must(t, target.run(t.Context(), nil, "psql", "--no-psqlrc", "--file="+dump.Name()))
	if got, want := contents(t, target), contents(t, source); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestThePasswordStaysOutOfTheArguments(t *testing.T) {
	for given, want := range map[string]string{
		"postgres://u:secret@h/d?sslmode=require&pool_max_conns=3&password=secret": "postgres://u@h/d?sslmode=require",
		`host=h password='a \' secret' pool_max_conns=3 user=u`:                    "host=h user=u",
	} {
		if got := forLibpq(given); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
