package importer_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/roads/geocode"
	"github.com/tripd/tripd/internal/service/importer"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/storage"
)

func TestMain(m *testing.M) { os.Exit(testenv.Suite{M: m}.Run()) }

// office has a database with the depots "north" and "south".
type office struct {
	*testing.T
	pool *pgxpool.Pool
}

func newOffice(t *testing.T) office {
	t.Parallel()
	pool, err := postgres.Open(t.Context(), "the test's database", testenv.Database(t))
	o := office{t, pool}
	o.must(err)
	t.Cleanup(pool.Close)
	o.must(storage.New(pool).Migrate(t.Context()))
	_, err = pool.Exec(t.Context(), `insert into tripd.depots (id, timezone, opens, closes, lat, lon)
		values ('north', 'UTC', '6:00', '18:00', 53.5, 10), ('south', 'UTC', '6:00', '18:00', 48.1, 11.5)`)
	o.must(err)
	return o
}

func (o office) must(err error) {
	o.Helper()
	if err != nil {
		o.Fatal(err)
	}
}

func (o office) bring(text string, r importer.Request) (importer.Result, error) {
	file, err := input.Read("f.csv", strings.NewReader(text))
	o.must(err)
	return importer.Import(o.Context(), storage.New(o.pool), file, r)
}

func (o office) expect(query, want string) {
	o.Helper()
	var got string
	o.must(o.pool.QueryRow(o.Context(), `select coalesce(string_agg(r::text, ' '), '') from (`+query+`) r`).Scan(&got))
	if got != want {
		o.Errorf("%s\n got: %s\nwant: %s", query, got, want)
	}
}

var (
	monday  = storage.Day{Depot: "north", Date: "2027-03-15"}
	tuesday = storage.Day{Depot: "north", Date: "2027-03-16"}
)

func TestAMappingIsKeptForItsDepotOnceItsSheetIsStored(t *testing.T) {
	o := newOffice(t)
	const text = "order;lat;lon;Duration;Fach\nA;53,5;10,1;15;4"
	choices := map[string]string{"duration": "service:min", "Fach": "demand:trays"}
	doubted := func(day storage.Day) {
		t.Helper()
		result, err := o.bring(text, importer.Request{Day: day})
		if err == nil || len(result.Columns) != 5 {
			t.Fatalf("got %+v, %v", result, err)
		}
		if c := result.Columns[3]; c.Doubt == "" || fmt.Sprint(c.Subject, c.Title, c.Meaning, c.Samples, c.Choices[0]) != "ordersDuration[15]service:min" {
			t.Errorf("got %+v", c)
		}
	}
	_, err := o.bring(text, importer.Request{Day: monday, Columns: choices, Options: storage.ImportOptions{DryRun: true}})
	o.must(err)
	doubted(monday)

	_, err = o.bring(text, importer.Request{Day: monday, Columns: choices})
	o.must(err)
	_, err = o.bring(text, importer.Request{Day: tuesday})
	o.must(err)
	o.expect(`select service_s, demand->>'trays' from tripd.orders`, "(900,4) (900,4)")
	doubted(storage.Day{Depot: "south", Date: monday.Date})

	_, err = o.bring("order;Duration;Fach\nA;300;4", importer.Request{Day: tuesday, Columns: map[string]string{"Duration": "auto", "Fach": "ignore"}})
	o.must(err)
	o.expect(`select title, meaning from tripd.sheet_columns`, "(orders:fach,ignore)")
	o.expect(`select service_s from tripd.orders order by service_date`, "(900) (300)")
}

func TestAnAddressIsPlacedByAnEarlierOrderOrTheGeocoder(t *testing.T) {
	o := newOffice(t)
	server := testenv.NewGeocoder(t, map[string]string{"Kai 2": testenv.House("2", 53.62, 10)})
	_, err := o.bring("order,address,lat,lon\nZ,Kai 1,53.61,10", importer.Request{Day: monday})
	o.must(err)
	for _, dry := range []bool{true, false} {
		result, err := o.bring("order,address\nA,KAI 1\nB,Kai 2\nC,Kai 3", importer.Request{
			Day: tuesday, Geocoder: geocode.Settings{URL: server.URL}, Options: storage.ImportOptions{DryRun: dry},
		})
		if want := `[order "C" has no coordinates: address "Kai 3": the geocoder does not know it]`; err != nil || fmt.Sprint(result.Warnings) != want {
			t.Errorf("got %q, %v", result.Warnings, err)
		}
	}
	_, err = o.bring("order,address\nD,Kai 1", importer.Request{Day: storage.Day{Depot: "south", Date: tuesday.Date}})
	o.must(err)
	o.expect(`select id, lat from tripd.orders order by id`, "(A,53.61) (B,53.62) (C,) (D,) (Z,53.61)")
	if asked := server.Asked.Load(); asked != 2 {
		t.Errorf("%d requests for 2 new addresses", asked)
	}
}
