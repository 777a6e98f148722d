package mtvrptw

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/internal/testing/simulate"
	"github.com/tripd/tripd/model"
)

var (
	simulatedDays = flag.Int("simulate.days", 12, "how many whole days to simulate")
	firstDay      = flag.Uint64("simulate.seed", 1, "the seed of the first simulated day")
)

func TestSimulatedDays(t *testing.T) {
	versions := 0
	for day := range uint64(*simulatedDays) {
		seed := *firstDay + day
		spec := generate.Day(generate.Options{Orders: 10 + int(seed%16), Seed: seed, Rules: seed%5 == 0})
		// Small vans make many trips.
		for v := range spec.Vehicles {
			spec.Vehicles[v].Capacity["crates"] /= float64(1 + seed%3)
		}
		opt := simulate.Options{Seed: seed, Spec: spec, NoClock: seed%2 == 0}
		made, err := simulate.Day(opt, &libraryPlanner{opt: opt, rng: rand.New(rand.NewPCG(seed, 2)), before: map[string]*model.Plan{}})
		if versions += made; err != nil {
			t.Error(err)
		}
	}
	t.Logf("%d days had %d versions", *simulatedDays, versions)
}

// libraryPlanner keeps a day as a program that calls Replan would.
type libraryPlanner struct {
	opt simulate.Options
	rng *rand.Rand
	day Day
	// before holds, by event, the last plan that had not seen it.
	before map[string]*model.Plan
}

func (l *libraryPlanner) Plan(now time.Time, news []model.Event) (*model.Plan, error) {
	day := &l.day
	day.MovePrice, day.ShiftPrice, day.LeadTime, day.Undo, day.News = 1, 12, simulate.LeadTime, nil, []string{}
	if !l.opt.NoClock {
		day.Now = now
	}
	for _, e := range news {
		day.Events, day.News, l.before[e.ID] = append(day.Events, e), append(day.News, e.ID), day.Current
		if e.Type == model.EventRetracted && l.rng.IntN(2) == 0 {
			day.Undo = l.before[e.EventID]
		}
	}
	plan, err := l.replan(*day)
	if day.Current = plan; err != nil || l.opt.NoClock || len(day.Events) == 0 || l.rng.IntN(8) > 0 {
		return plan, err
	}
	return plan, l.arriveInAnotherOrder(*day)
}

// arriveInAnotherOrder lets some of the events come late. The history must end the same.
func (l *libraryPlanner) arriveInAnotherOrder(day Day) (err error) {
	want, all := simulate.History(day.Current), slices.Clone(day.Events)
	l.rng.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for _, arrived := range []int{l.rng.IntN(len(all)), len(all)} {
		day.Events, day.Undo = all[:arrived], nil
		if day.Current, err = l.replan(day); err != nil {
			return err
		}
	}
	if got := simulate.History(day.Current); !slices.Equal(got, want) {
		return fmt.Errorf("in another order the events give\n%q\nnot\n%q", got, want)
	}
	return nil
}

func (l *libraryPlanner) replan(day Day) (*model.Plan, error) {
	spec := *l.opt.Spec
	spec.AddOrders(day.Events)
	p, err := spec.Problem()
	if err != nil {
		return nil, err
	}
	plan, err := Replan(context.Background(), p, day, Options{Method: Heuristic, Threads: 1, Iterations: 20})
	if err != nil {
		return nil, err
	}
	data, err := json.Marshal(plan)
	if err != nil {
		return nil, err
	}
	var read model.Plan
	return &read, json.Unmarshal(data, &read)
}
