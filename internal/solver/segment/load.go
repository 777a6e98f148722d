package segment

import "github.com/tripd/tripd/model"

// Load sums up, in one unit, what some stops in a row take off and put on.
type Load struct {
	Delivered, Collected model.Load
	// Peak is the most that is aboard for them at once.
	Peak model.Load
}

// Stop is the load of one stop, which takes off its demand before it puts on its pickup.
func Stop(demand, pickup model.Load) Load { return Load{demand, pickup, max(demand, pickup)} }

// Then joins two loads. What the later stops get rides through the earlier ones, and
// what the earlier stops give rides through the later ones.
func (l Load) Then(m Load) Load {
	return Load{l.Delivered + m.Delivered, l.Collected + m.Collected, max(l.Peak+m.Delivered, l.Collected+m.Peak)}
}
