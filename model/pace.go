package model

import (
	"cmp"
	"math"
)

// Traffic is a period in which every vehicle moves at a share of its speed.
type Traffic struct {
	During      Window
	SpeedFactor float64
}

// Pace times one vehicle's legs. Its zero value drives them as the matrix says.
//
// A leg's duration in the matrix is the amount of road to cover. In each tick the
// vehicle covers its own speed factor times that of the traffic, and nothing while
// it rests. So leaving later never arrives sooner.
type Pace struct {
	speed   float64
	traffic []Traffic
}

// roadTolerance is the road, in ticks, that may be left at an arrival. It is far
// above round-off, so that 900 s at a speed factor of 0.9 take 1000 s and not 1001.
const roadTolerance = 5e-7

// PaceOf returns the pace of a vehicle on p's day.
func (p *Problem) PaceOf(v *Vehicle) Pace { return Pace{speed: v.SpeedFactor, traffic: p.Traffic} }

// Arrival returns the first tick by which a vehicle that leaves at the given time
// has driven a leg of that duration. It stands still during the rests, which must
// be in time order and not overlap. A leg that cannot be driven takes [Unlimited].
func (p Pace) Arrival(leave, duration Time, rests ...Window) Time {
	if duration == 0 || duration >= Unlimited || p.plain() && len(rests) == 0 {
		return leave + duration
	}
	for now, road := leave, float64(duration)-roadTolerance; ; {
		speed, stretch := p.at(now, rests)
		covered := speed * float64(stretch.Close-now)
		if covered >= road || stretch.Close >= Unlimited {
			return now + ticksFor(road, speed)
		}
		now, road = stretch.Close, road-covered
	}
}

// Departure returns the last tick at which a vehicle can leave and still have its
// [Pace.Arrival] by the given time.
func (p Pace) Departure(arrive, duration Time, rests ...Window) Time {
	if duration == 0 || duration >= Unlimited || p.plain() && len(rests) == 0 {
		return arrive - duration
	}
	for now, road := arrive, float64(duration)-roadTolerance; ; {
		speed, stretch := p.at(now-1, rests)
		covered := speed * float64(now-stretch.Open)
		if covered >= road || stretch.Open <= -Unlimited {
			return now - ticksFor(road, speed)
		}
		now, road = stretch.Open, road-covered
	}
}

// Least returns a time that a leg of that duration takes at least, whenever it is
// driven. Without traffic it is the time that the leg takes.
func (p Pace) Least(duration Time) Time {
	if duration == 0 || duration >= Unlimited || p.plain() {
		return duration
	}
	fastest := 1.0
	for _, t := range p.traffic {
		fastest = max(fastest, t.SpeedFactor)
	}
	return ticksFor(float64(duration)-roadTolerance, cmp.Or(p.speed, 1)*fastest)
}

func (p Pace) plain() bool { return len(p.traffic) == 0 && cmp.Or(p.speed, 1) == 1 }

func ticksFor(road, speed float64) Time { return Time(min(math.Ceil(road/speed), float64(Unlimited))) }

// at returns the speed during the tick that begins at t, and a stretch around that
// tick in which the speed stays the same.
func (p Pace) at(t Time, rests []Window) (speed float64, stretch Window) {
	speed, stretch = cmp.Or(p.speed, 1), Window{Open: -Unlimited, Close: Unlimited}
	for _, rest := range rests {
		if stretch.narrow(t, rest) {
			return 0, stretch
		}
	}
	// This is the solver's innermost loop under traffic, so the search is written out.
	next, beyond := 0, len(p.traffic)
	for next < beyond {
		if middle := (next + beyond) / 2; p.traffic[middle].During.Close > t {
			beyond = middle
		} else {
			next, stretch.Open = middle+1, max(stretch.Open, p.traffic[middle].During.Close)
		}
	}
	if next < len(p.traffic) && stretch.narrow(t, p.traffic[next].During) {
		speed *= p.traffic[next].SpeedFactor
	}
	return speed, stretch
}

// narrow cuts w, which holds the tick that begins at t, at both ends of a period.
// It reports whether that tick lies in the period.
func (w *Window) narrow(t Time, period Window) bool {
	for _, end := range [2]Time{period.Open, period.Close} {
		if end <= t {
			w.Open = max(w.Open, end)
		} else {
			w.Close = min(w.Close, end)
		}
	}
	return period.Open <= t && t < period.Close
}
