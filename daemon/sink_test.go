package daemon_test

import (
	"net/url"
	"path"
	"testing"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/storage"
)

func TestTheSinkCreatesItsSchemaAndFollowsChangesOfType(t *testing.T) {
	w := newWorld(t)
	warehouse, url := w.otherDatabase()
	w.serve("--sink-database-url", url, "--sink-table", "Logistics.stops")
	w.addDepot("bakery")
	w.plan(bakery, "r1")
	warehouse.await(`select version, count(*), count(violations) from "Logistics".stops group by 1`, "1 3 0")

	warehouse.sql(`alter table "Logistics".stops alter version type bigint, alter service_date type text, alter stop_no type text,
		alter start_at type text, alter end_at type time, alter arrival_at type timestamp`)
	w.sql(`update tripd.orders set window_end = window_start`)
	w.plan(bakery, "r2")
	warehouse.await(`select version, service_date, stop_no, start_at, end_at from "Logistics".stops where order_id = 'a'`,
		"2 2099-06-02 1 2099-06-02T07:00:00Z 07:05:00")
}

func TestTheSinkUnderRowLevelSecurity(t *testing.T) {
	w := newWorld(t)
	warehouse, address := w.otherDatabase()
	asWriter, err := url.Parse(address)
	w.must(err)
	writer := "writer_of_" + path.Base(asWriter.Path)
	asWriter.User = url.UserPassword(writer, "word")
	warehouse.sql(`create user ` + writer + ` password 'word';
		create table tripd_stops (depot_id text, service_date date, order_id text);
		alter table tripd_stops enable row level security;
		grant select, insert, delete on tripd_stops to ` + writer + `;
		grant create on schema public to ` + writer)
	d := w.serve("--sink-database-url", asWriter.String())
	d.awaitObstacle("the sink")
	warehouse.sql(`create policy own on tripd_stops to ` + writer + ` using (depot_id = 'bakery')`)
	d.awaitObstacle("")
	w.addDepot("bakery")
	w.plan(bakery, "r1")
	warehouse.await(`select order_id from tripd_stops order by 1`, "a; b; c")
}

func TestALockedDayInTheSinkHoldsUpNoOther(t *testing.T) {
	w := newWorld(t)
	warehouse, url := w.otherDatabase()
	w.serve("--sink-database-url", url)
	w.addDepot("bakery")
	w.addDepot("dairy")
	const versions = `select depot_id, version from tripd_stops_versions order by 1`
	w.plan(bakery, "r1")
	warehouse.await(versions, "bakery 1")
	reader, err := warehouse.pool.Begin(w.ctx())
	w.must(err)
	defer reader.Rollback(w.ctx())
	_, err = reader.Exec(w.ctx(), `select from tripd_stops for update`)
	w.must(err)
	w.plan(bakery, "r2")
	w.plan(dairy, "r1")
	warehouse.await(versions, "bakery 1; dairy 1")
	w.must(reader.Rollback(w.ctx()))
	warehouse.await(versions, "bakery 2; dairy 1")
}

func TestOrdersAndASinkInLatin1(t *testing.T) {
	w := newWorld(t)
	url := testenv.Database(t, "ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0")
	pool, err := postgres.Open(w.ctx(), "the operator's database", url)
	w.must(err)
	defer pool.Close()
	shop := &world{TB: t, pool: pool}
	// The escapes are the same letters whatever encoding the connection has.
	shop.sql(`create table sales as select U&'K\00E4se' as id, U&'S\00FCd' as branch, 'a' as location`)
	w.serve("--sink-database-url", url, "--orders-database-url", url, "--orders-query", `select id, location from sales where branch = $1`)
	w.addDepot("Süd")
	w.plan(storage.Day{Depot: "Süd", Date: date}, "r1")
	w.expect(stopsByID, "Käse")
	shop.await(`select count(*) from tripd_stops, sales where (depot_id, order_id) = (branch, id)`, "1")
}
