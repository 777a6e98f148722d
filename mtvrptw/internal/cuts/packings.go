package cuts

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Packings returns subset-row cuts on more than three orders. Each order is served
// at most once, so the trips can take no more whole batches of k from a set than
// the set holds. Only a pool can price them.
func Packings(s *master.Solution, limit int) []master.Row {
	p := newPacker(s)
	var found []packing
	for batch := 2; batch <= largestBatch; batch++ {
		for seed := instance.Node(1); seed < s.Network.Nodes(); seed++ {
			if best := p.growFrom(seed, batch, largestPacking); best.orders != nil {
				found = append(found, best)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b packing) int { return cmp.Compare(b.violation, a.violation) })
	uses := make([]int, s.Network.Nodes())
	var rows []master.Row
	for i, c := range found {
		worn := 0
		for _, order := range c.orders {
			if uses[order] >= packingsPerOrder {
				worn++
			}
		}
		if len(rows) >= limit || 2*worn > len(c.orders) || slices.ContainsFunc(found[:i], c.same) {
			continue
		}
		for _, order := range c.orders {
			uses[order]++
		}
		rows = append(rows, master.AtMost(&pricing.Packing{Orders: pricing.NewSet(s.Network.Nodes(), c.orders...), Batch: c.batch}, float64(len(c.orders)/c.batch)))
	}
	return rows
}

type packing struct {
	// orders are in ascending order.
	orders    []instance.Node
	batch     int
	violation float64
}

func (c packing) same(d packing) bool { return c.batch == d.batch && slices.Equal(c.orders, d.orders) }

// packer searches among the routes of fractional value. A whole route adds the
// same to both sides of a cut, or weakens it.
type packer struct {
	routes []master.Share
	// serving lists, by order, the positions of its routes.
	serving [][]int
	// rest is, by route, its orders in the set beyond its whole batches.
	rest []int
	// gain is, by order, the value of the routes in which it would complete a batch.
	gain   []float64
	inside []bool
	// pull is, by order, the value of its routes that have a batch begun.
	pull []float64
}

func newPacker(s *master.Solution) *packer {
	p := &packer{serving: make([][]int, s.Network.Nodes()), gain: make([]float64, s.Network.Nodes()), pull: make([]float64, s.Network.Nodes()), inside: make([]bool, s.Network.Nodes())}
	for _, route := range s.Routes {
		if route.Value < 1-master.Epsilon {
			for _, stop := range route.Stops {
				p.serving[stop] = append(p.serving[stop], len(p.routes))
			}
			p.routes = append(p.routes, route)
		}
	}
	p.rest = make([]int, len(p.routes))
	return p
}

// growFrom adds the order that does most for the batches begun, again and again,
// and returns the most violated cut on the way.
func (p *packer) growFrom(seed instance.Node, batch, largest int) packing {
	best := packing{batch: batch, violation: worthwhile}
	if len(p.serving[seed]) == 0 {
		return best
	}
	clear(p.rest)
	clear(p.gain)
	clear(p.pull)
	clear(p.inside)
	var orders []instance.Node
	batches := 0.0
	for next := seed; next != instance.Depot && len(orders) < largest; next = p.mostUseful() {
		orders, batches = append(orders, next), batches+p.gain[next]
		p.add(next, batch)
		if violation := batches - float64(len(orders)/batch); len(orders) >= smallestPacking && violation > best.violation+master.Epsilon {
			best.orders, best.violation = slices.Sorted(slices.Values(orders)), violation
		}
	}
	return best
}

func (p *packer) add(order instance.Node, batch int) {
	p.inside[order] = true
	for _, r := range p.serving[order] {
		route, before := p.routes[r], p.rest[r]
		p.rest[r] = (before + 1) % batch
		gain, pull := 0.0, route.Value*float64(p.rest[r]-before)/float64(batch-1)
		if p.rest[r] == batch-1 {
			gain = route.Value
		} else if before == batch-1 {
			gain = -route.Value
		}
		for _, stop := range route.Stops {
			p.gain[stop] += gain
			p.pull[stop] += pull
		}
	}
}

func (p *packer) mostUseful() instance.Node {
	best, most := instance.Depot, master.Epsilon
	for order, pull := range p.pull {
		if pull > most && !p.inside[order] {
			best, most = instance.Node(order), pull
		}
	}
	return best
}
