package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Floor proves a rough bound at once, for the plans that leave out at most so much priority.
// Whichever vehicle serves an order must drive to it from somewhere, and spend its service there.
func (p *Proof) Floor(ctx context.Context, in *instance.Instance, mostLeft model.Priority) {
	type visit struct {
		cost     model.Cost
		priority model.Priority
	}
	var visits []visit
	var total model.Cost
	approaches := map[*instance.Roads][]model.Leg{}
	for order := instance.Node(1); order < in.Nodes(); order++ {
		least := visit{cost: -1, priority: in.Orders[order].Priority}
		for f := range in.Types {
			t := &in.Types[f]
			if approaches[t.Roads] == nil {
				if ctx.Err() != nil {
					return
				}
				approaches[t.Roads] = shortestApproaches(t.Roads, in.Nodes())
			}
			if leg := approaches[t.Roads][order]; t.Carries[order] && leg.Drivable() {
				if cost := t.TripCost(nil, leg.Distance, min(leg.Duration+in.Orders[order].Service, t.Shift.Close-t.Shift.Open)); least.cost < 0 || cost < least.cost {
					least.cost = cost
				}
			}
		}
		if least.cost > 0 {
			visits, total = append(visits, least), total+least.cost
		}
	}
	// No choice of orders to leave out saves more than those dearest for their priority do, if
	// the one that passes the cap goes too.
	slices.SortFunc(visits, func(a, b visit) int {
		return cmp.Compare(float64(b.cost)/float64(b.priority), float64(a.cost)/float64(a.priority))
	})
	for i, room := 0, mostLeft; i < len(visits) && room > 0; i++ {
		total, room = total-visits[i].cost, room-visits[i].priority
	}
	p.raiseCost(mostLeft, total)
}

// shortestApproaches returns, by node, the least distance and the least duration of any leg to it.
func shortestApproaches(roads *instance.Roads, nodes instance.Node) []model.Leg {
	least := slices.Repeat([]model.Leg{{Duration: model.Unlimited, Distance: model.Distance(model.Unlimited)}}, int(nodes))
	for from := range nodes {
		for to := range nodes {
			if leg := roads.Leg(from, to); from != to && leg.Drivable() {
				least[to] = model.Leg{Duration: min(least[to].Duration, leg.Duration), Distance: min(least[to].Distance, leg.Distance)}
			}
		}
	}
	return least
}
