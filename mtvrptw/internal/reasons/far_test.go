package reasons

import (
	"strings"
	"testing"

	"github.com/tripd/tripd/model"
)

func TestAnOrderDaysAwayBlamesItsPlace(t *testing.T) {
	at := func(lat, lon float64) model.Site { return model.Site{Lat: &lat, Lon: &lon} }
	legs := []model.TravelRow{{0, 600}, {999999, 0}}
	for want, c := range map[string]struct {
		site   model.Site
		travel *model.TravelSpec
	}{
		"its lat 11.6, lon 48.2 seem to be swapped":    {site: at(11.6, 48.2)},
		"stand for missing coordinates":                {site: at(0, 0)},
		"a wrong sign":                                 {site: at(48.2, -11.6)},
		"its lat 4.82, lon 11.6 may be wrong":          {site: at(4.82, 11.6)},
		"from it back to the depot takes 999999 s (27": {travel: &model.TravelSpec{Locations: []string{"depot", "shop"}, Durations: legs, Distances: legs}},
	} {
		spec := model.Spec{
			Date: "2027-01-12", Timezone: "UTC", Depot: model.DepotSpec{ID: "depot", Site: at(48.1, 11.5), Open: "08:00", Close: "12:00"},
			Vehicles: []model.VehicleSpec{{ID: "van"}}, Orders: []model.OrderSpec{{ID: "shop", Site: c.site}}, Travel: c.travel,
		}
		p, err := spec.Problem()
		if err != nil {
			t.Fatal(err)
		}
		if got := Explain(p, 0); got.Reason != model.ReasonUnreachable || !strings.Contains(got.Detail, want) {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
}
