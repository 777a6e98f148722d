package model_test

import (
	"math/rand/v2"
	"testing"

	"github.com/tripd/tripd/model"
)

func TestPaceAgreesWithDrivingTickByTick(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	periods := func() (all []model.Window) {
		for now := model.Time(0); random.IntN(4) > 0; now = all[len(all)-1].Close {
			open := now + model.Time(random.IntN(6))
			all = append(all, model.Window{Open: open, Close: open + model.Time(1+random.IntN(8))})
		}
		return all
	}
	for range 3000 {
		// Speeds are in tenths, so the road is counted exactly in hundredths.
		speed, flow, p, rests := 1+random.IntN(20), map[model.Time]int{}, &model.Problem{}, periods()
		for _, during := range periods() {
			tenths := 1 + random.IntN(20)
			p.Traffic = append(p.Traffic, model.Traffic{During: during, SpeedFactor: float64(tenths) / 10})
			for now := during.Open; now < during.Close; now++ {
				flow[now] = tenths - 10
			}
		}
		for _, rest := range rests {
			for now := rest.Open; now < rest.Close; now++ {
				flow[now] = -10
			}
		}
		leave, duration := model.Time(random.IntN(25)), model.Time(random.IntN(15))
		want := leave
		for road := 100 * int(duration); road > 0; want++ {
			road -= speed * (10 + flow[want])
		}
		pace := p.PaceOf(&model.Vehicle{SpeedFactor: float64(speed) / 10})
		if got := pace.Arrival(leave, duration, rests...); got != want || pace.Least(duration) > want-leave {
			t.Fatalf("%+v with rests %v: a leg of %d from %d arrives at %d and takes at least %d, want %d", pace, rests, duration, leave, got, pace.Least(duration), want)
		}
		if last := pace.Departure(leave, duration, rests...); pace.Arrival(last, duration, rests...) > leave || pace.Arrival(last+1, duration, rests...) <= leave {
			t.Fatalf("%+v with rests %v: %d is not the last departure for a leg of %d that ends by %d", pace, rests, last, duration, leave)
		}
	}
}

func TestPaceKeepsALegWithoutARoadUnlimited(t *testing.T) {
	pace := new(model.Problem).PaceOf(&model.Vehicle{SpeedFactor: 2})
	if got := pace.Arrival(5, model.NoRoad().Duration); got < model.Unlimited {
		t.Errorf("it arrives at %d", got)
	}
}
