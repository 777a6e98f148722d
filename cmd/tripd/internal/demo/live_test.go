package demo

import (
	"testing"
	"time"
)

func TestTheLiveDayBeginsSoonAtAnyHour(t *testing.T) {
	midnight := time.Date(2027, 1, 11, 23, 0, 0, 0, time.UTC)
	for now := midnight; now.Before(midnight.Add(24 * time.Hour)); now = now.Add(53 * time.Minute) {
		spec, err := opening(now)
		if err != nil {
			t.Fatal(err)
		}
		p, err := spec.Problem()
		if err != nil {
			t.Fatal(err)
		}
		hours := p.Depot.Hours
		if wait := p.Units.Instant(hours.Close).Clock.Sub(now) - 390*time.Minute; wait < 5*time.Minute || wait > 10*time.Minute {
			t.Errorf("at %s the six and a half hours of work begin in %s", now, wait)
		}
		for _, o := range p.Orders {
			if o.Rejected != nil || o.Windows[0].Open < hours.Open || o.Windows[0].Close > hours.Close {
				t.Errorf("at %s order %s was not moved with the day: %+v", now, o.ID, o)
			}
		}
	}
}
