package pricing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// ruleMixes are rules that meet in a sweep, and would seldom be drawn together.
var ruleMixes = [...]oracle.Rules{
	0,
	oracle.Traffic | oracle.SoftWindows | oracle.TimeCosts,
	oracle.Preloaded | oracle.OpenEnds | oracle.Releases,
	oracle.SeveralWindows | oracle.SoftWindows | oracle.RideLimits,
	oracle.Traffic | oracle.Bases | oracle.MissingRoads | oracle.OpenEnds | oracle.NonMetric,
}

// oddMarket is a day of few ticks and odd rules, with a price on each row that a survey has.
func oddMarket(t *testing.T, seed uint64) *market {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	// The driver knows no limit on the ride back.
	p := oracle.RandomWith(seed, 6, oracle.EveryRule&^(oracle.BadRows|oracle.Docks|oracle.RideBackLimits), ruleMixes[random.IntN(len(ruleMixes))])
	// Longer services and windows allow cells of several ticks.
	slower, wider := model.Time(random.IntN(4)), model.Time(12*random.IntN(2))
	for i := range p.Orders {
		o := &p.Orders[i]
		o.Service += slower
		o.Windows[len(o.Windows)-1].Close += wider
	}
	g, err := network.New(t.Context(), instance.New(p, instance.Attachment{}))
	if err != nil {
		t.Fatal(err)
	}
	m := &market{Network: g, random: random, duals: NewDuals(g.Instance, 1), crew: crew.New(1)}
	for order := instance.Node(1); order < g.Nodes(); order++ {
		m.duals.Orders[order] = 70*random.Float64() - 5
	}
	for f := range instance.TypeID(len(g.Types)) {
		shift := g.Types[f].Shift
		for range random.IntN(8) {
			if interval := m.interval(f); shift.Open <= interval.From && interval.To <= shift.Close {
				m.charge(Held(interval), 0, 30)
			}
		}
		if random.IntN(2) == 0 {
			m.charge(Busy{f, 0, g.Hours.Close + 1}, 0, 100)
		}
		m.charge(Spared{f, instance.Ends{Preloaded: true}}, 0, 3)
		m.charge(Spared{f, instance.Ends{Open: true}}, 0, 8)
		m.charge(Driven{f, g.Types[f].Roads, 10}, 0, 3)
	}
	m.charge(&Entries{m.someOrders()}, -20, 0)
	m.duals.Seal()
	return m
}

// Every departure is driven, so that a bound which is wrong by one tick shows.
func TestASurveyorMissesNoTripAtAnyTick(t *testing.T) {
	usual := details
	defer func() { details = usual }()
	details = [...]detail{{2, 1, 2, 1}, {3, 2, 3, 2}, {6, 3, 5, 3}, usual[len(usual)-1]}
	for seed := range uint64(300 * *thoroughness) {
		m := oddMarket(t, seed)
		for f := range instance.TypeID(len(m.Types)) {
			d := &driver{market: m, id: f, least: math.Inf(1)}
			for d.departure = m.Hours.Open; d.departure <= m.Hours.Close; d.departure++ {
				d.goOn(nil, d.departure, 0)
			}
			if math.IsInf(d.least, 1) || m.singleTrips() {
				continue
			}
			d.checkSurveyor(t, seed)
		}
	}
}
