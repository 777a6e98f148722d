package instance

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/internal/testing/oracle"
)

// A trip may be cut into a head and a tail at any stop.
func TestEveryJoinGivesTheSameTiming(t *testing.T) {
	drivable := 0
	for seed := range uint64(20_000) {
		p := oracle.Random(seed, 2+int(seed%3), oracle.RideBackLimits|oracle.Setups|oracle.AllRules)
		for i := range p.Orders {
			p.Orders[i].Windows = p.Orders[i].Windows[:min(1, len(p.Orders[i].Windows))]
		}
		in := New(p, Attachment{})
		var stops []Node
		for u := Node(1); u < in.Nodes(); u++ {
			stops = append(stops, u)
		}
		want := in.Timings(stops)
		drivable += len(want)
		for cut := range stops {
			if got, ok := joinAt(in, stops, cut); ok != (len(want) > 0) || ok && got != want[0] {
				t.Fatalf("seed %d, cut %d: got %v, %v, want %v\n%s", seed, cut, got, ok, want, oracle.Describe(p))
			}
		}
	}
	if drivable < 1000 {
		t.Errorf("only %d trips could be driven", drivable)
	}
}

func joinAt(in *Instance, stops []Node, cut int) (segment.Timing, bool) {
	head, ofHead, from := segment.Departure(in.Hours.Open, in.Hours.Close), segment.AnyRideBack(), Depot
	for _, u := range stops[:cut] {
		var ok bool
		o := &in.Orders[u]
		if head, ok = segment.Serve(head, in.Lag(from, u), o.Windows[0], o.MaxRide); !ok {
			return head, false
		}
		ofHead, from = ofHead.Then(in.Lag(from, u), o.Windows[0].Close, o.MaxRide, o.Back), u
	}
	tail, ofTail, to := segment.Return(in.Hours.Close), segment.AnyRideBack(), Depot
	for _, u := range slices.Backward(stops[cut:]) {
		o := &in.Orders[u]
		if tail = tail.After(o.Windows[0], o.MaxRide, in.Lag(u, to)); tail.Due < o.Windows[0].Open {
			return head, false
		}
		ofTail, to = ofTail.After(&tail, o.Back), u
	}
	loading, release := in.Preparation(stops)
	timing, ok := segment.Join(head, in.Lag(from, to), &tail, loading, release)
	if !ok {
		return timing, false
	}
	return ofHead.Join(in.Lag(from, to), &tail, ofTail, loading, timing)
}
