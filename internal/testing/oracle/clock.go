package oracle

import (
	"cmp"

	"github.com/tripd/tripd/model"
)

// mostBreaks is the most breaks of one vehicle that brute force can try.
const mostBreaks = 3

// rests holds when each of a vehicle's breaks is taken, or the zero window.
type rests [mostBreaks]model.Window

// during reports whether a rest takes up any of the time between from and to.
func (r *rests) during(from, to model.Time) bool {
	for _, rest := range r {
		if max(from, rest.Open) < min(to, rest.Close) {
			return true
		}
	}
	return false
}

// after drops the rests that are over by now.
func (r *rests) after(now model.Time) (left rests) {
	for i, rest := range r {
		if rest.Close > now {
			left[i] = rest
		}
	}
	return left
}

// work returns when so many ticks of work are done.
func (r *rests) work(now, ticks model.Time) model.Time {
	for ; ticks > 0; now++ {
		if !r.during(now, now+1) {
			ticks--
		}
	}
	return now
}

// arrival drives a leg tick by tick. It gives up once the day is over.
func (d *driver) arrival(now model.Time, leg model.Leg) model.Time {
	if !leg.Drivable() || d.v.SpeedFactor == 0 && len(d.p.Traffic) == 0 && len(d.v.Breaks) == 0 {
		return now + leg.Duration
	}
	const roundOff = 1e-9
	for road := float64(leg.Duration); road > roundOff && now <= d.closing; now++ {
		speed := cmp.Or(d.v.SpeedFactor, 1)
		for _, period := range d.p.Traffic {
			if period.During.Open <= now && now < period.During.Close {
				speed *= period.SpeedFactor
			}
		}
		if !d.rests.during(now, now+1) {
			road -= speed
		}
	}
	return now
}
