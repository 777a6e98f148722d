// Package generate invents realistic delivery days of any size, for benchmarks
// and tests: clustered towns, a morning peak, a mixed fleet and ride limits.
package generate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/tripd/tripd/model"
)

// Options describe a day. Equal options give the same day.
type Options struct {
	Orders int
	// Vehicles is the size of the fleet. By default it is enough for every order.
	Vehicles int
	Seed     uint64
	// Rules adds every rule of a working day.
	Rules bool
}

const (
	depotLat, depotLon = 52.52, 13.40
	kmPerDegree        = 111.2
	// regionKm is how far from the depot a town or a farm may lie.
	regionKm = 16
	// Times of day and spans are in minutes until they are written.
	hour = 60
)

// Day invents a day. Its orders have coordinates, and it has no travel matrix.
func Day(opt Options) *model.Spec {
	r := rand.New(rand.NewPCG(opt.Seed, uint64(opt.Orders)))
	s := &model.Spec{
		Date: "2027-01-12", Timezone: "Europe/Berlin", MaxTrip: seconds(3 * hour),
		Depot:  model.DepotSpec{ID: "depot", Site: site(point{}), Open: clock(5 * hour), Close: clock(18 * hour), Setup: 300},
		Orders: make([]model.OrderSpec, opt.Orders),
	}
	if opt.Vehicles == 0 {
		opt.Vehicles = 3 + opt.Orders/12
	}
	for i := range opt.Vehicles {
		s.Vehicles = append(s.Vehicles, vehicle(i))
	}
	towns := make([]town, 2+int(math.Sqrt(float64(opt.Orders))/3))
	for i := range towns {
		towns[i] = town{centre: anywhere(r), spreadKm: 0.4 + r.Float64()}
	}
	for i := range s.Orders {
		s.Orders[i] = order(r, i, address(r, towns))
	}
	if opt.Rules {
		addRules(r, s)
	}
	return s
}

// point is in kilometres east and north of the depot.
type point struct{ east, north float64 }

type town struct {
	centre   point
	spreadKm float64
}

func anywhere(r *rand.Rand) point {
	sin, cos := math.Sincos(2 * math.Pi * r.Float64())
	km := regionKm * math.Sqrt(r.Float64())
	return point{km * cos, km * sin}
}

// address is in the country one time in ten. The first towns are the largest.
func address(r *rand.Rand, towns []town) point {
	if r.IntN(10) == 0 {
		return anywhere(r)
	}
	t := towns[r.IntN(1+r.IntN(len(towns)))]
	return point{t.centre.east + t.spreadKm*r.NormFloat64(), t.centre.north + t.spreadKm*r.NormFloat64()}
}

func site(p point) model.Site {
	degrees := func(x float64) *float64 { return new(math.Round(x*1e5) / 1e5) }
	return model.Site{
		Lat: degrees(depotLat + p.north/kmPerDegree),
		Lon: degrees(depotLon + p.east/(kmPerDegree*math.Cos(depotLat*math.Pi/180))),
	}
}

func order(r *rand.Rand, i int, at point) model.OrderSpec {
	crates := 1 + min(11, int(2.5*r.ExpFloat64()))
	o := model.OrderSpec{
		ID: fmt.Sprintf("order-%d", i+1), Site: site(at),
		Demand:  map[string]float64{"crates": float64(crates), "kg": float64(crates*(8+r.IntN(24))) / 2},
		Service: float64(180 + 30*crates), Loading: float64(10 * crates),
	}
	switch kind := r.IntN(20); {
	case kind < 10:
		o.Windows = []model.WindowSpec{morningPeak(r)}
	case kind < 12:
		o.Windows = []model.WindowSpec{morningPeak(r), window(13*hour, 15*hour)}
	case kind < 17:
		open := 10*hour + 30*r.IntN(9)
		o.Windows = []model.WindowSpec{window(open, open+2*hour)}
		if r.IntN(2) == 0 {
			o.Release = clock(open - 2*hour)
		}
	}
	if r.IntN(5) == 0 {
		o.Skills, o.MaxRide = []string{"chilled"}, seconds(100)
	}
	if r.IntN(10) == 0 {
		o.Priority = new(3)
	}
	return o
}

func morningPeak(r *rand.Rand) model.WindowSpec {
	open := 6*hour + 30*(r.IntN(3)+r.IntN(3))
	return window(open, open+90+30*r.IntN(3))
}

// vehicle makes two in five cooled vans, two plain vans and one a truck.
func vehicle(i int) model.VehicleSpec {
	kind, v := "van", model.VehicleSpec{
		Capacity: map[string]float64{"crates": 40, "kg": 450}, Shift: new(window(5*hour, 14*hour)),
		FixedCost: 40, CostPerKm: new(0.3), CostPerHour: 22,
	}
	switch i % 5 {
	case 0, 3:
		kind, v.Skills, v.FixedCost, v.CostPerKm = "cooled", []string{"chilled"}, 55, new(0.38)
		v.Shift = new(window(5*hour, 17*hour))
	case 2:
		kind, v.Capacity = "truck", map[string]float64{"crates": 90, "kg": 1200}
		v.FixedCost, v.CostPerKm, v.CostPerHour = 80, new(0.55), 26
		v.Shift, v.MaxTrips = nil, new(3)
	}
	v.ID = fmt.Sprintf("%s-%d", kind, i+1)
	return v
}

func clock(minutes int) model.TimeSpec {
	return model.TimeSpec(fmt.Sprintf("%02d:%02d", minutes/hour, minutes%hour))
}

func window(from, until int) model.WindowSpec { return model.WindowSpec{clock(from), clock(until)} }

func seconds(minutes int) *float64 { return new(float64(60 * minutes)) }
