package segment

import "github.com/tripd/tripd/model"

// RideBack sums up what the limits on the ride back ask of a trip's return. It goes
// with a head or a tail, and more is better in each field.
//
// Such a limit is helped by serving late. So the return is bounded by whatever
// bounds a service from above: its window, its ride limit and the services after it.
type RideBack struct {
	// Slack is the most time from the start of a head's last service to the return.
	// In a tail it is what the tightest limit has to spare, so it must not be negative.
	Slack model.Time
	// Due is the latest return, and Longest the most time from the departure to it.
	Due, Longest model.Time
}

// AnyRideBack goes with [Departure] and with [Return].
func AnyRideBack() RideBack { return RideBack{model.Unlimited, model.Unlimited, model.Unlimited} }

// Then follows a head to a service that starts by latest, at most ride after the
// departure, and at most back before the return.
func (b RideBack) Then(lag, latest, ride, back model.Time) RideBack {
	if b.Slack < model.Unlimited {
		back = min(back, b.Slack-lag)
	}
	return b.bound(back, latest, ride, back)
}

// After follows a tail to t, whose first service starts at most back before the return.
func (b RideBack) After(t *Tail, back model.Time) RideBack {
	return b.bound(min(b.Slack, back-t.Busy), t.Due, t.Ride, back)
}

func (b RideBack) bound(slack, latest, ride, back model.Time) RideBack {
	if back >= model.Unlimited {
		return b
	}
	return RideBack{slack, min(b.Due, latest+back), min(b.Longest, ride+back)}
}

// Dominates reports whether b allows every return that c does.
func (b RideBack) Dominates(c RideBack) bool {
	return b.Slack >= c.Slack && b.Due >= c.Due && b.Longest >= c.Longest
}

// Join keeps the starts of a trip that meet the limits of its head, b, and those of
// its tail. The other arguments are those of [Join], and its result.
func (b RideBack) Join(lag model.Time, t *Tail, ofTail RideBack, loading model.Time, trip Timing) (Timing, bool) {
	if b.Slack < model.Unlimited {
		ofTail = ofTail.After(t, b.Slack-lag)
	}
	trip.Latest = min(trip.Latest, min(b.Due, ofTail.Due)-trip.Duration)
	return trip, ofTail.Slack >= 0 && trip.Earliest <= trip.Latest && trip.Duration-loading <= min(b.Longest, ofTail.Longest)
}
