package daemon

import (
	"testing"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func TestTheLegsOfABaseAreRead(t *testing.T) {
	t.Parallel()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	pool, err := postgres.Open(t.Context(), "the test's database", testenv.Database(t))
	must(err)
	defer pool.Close()
	store := storage.New(pool)
	must(store.Migrate(t.Context()))
	_, err = pool.Exec(t.Context(), `insert into tripd.travel values ('hub', 'yard', 'a', 60, 500)`)
	must(err)
	day := &model.Spec{
		Date: "2027-01-12", Timezone: "UTC", Depot: model.DepotSpec{ID: "hub", Open: "06:00", Close: "12:00"},
		Bases: []model.BaseSpec{{ID: "yard"}}, Orders: []model.OrderSpec{{ID: "a"}},
	}
	legs, err := new(legCache).take(t.Context(), store, day)
	must(err)
	p, err := new(travel.Resolver).Problem(t.Context(), day, legs.table)
	must(err)
	if leg := p.Travel.Leg(p.Bases[0].Place, p.Orders[0].Place); leg != (model.Leg{Duration: 60, Distance: 500}) {
		t.Errorf("the leg from the base is %v", leg)
	}
}
