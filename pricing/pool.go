package pricing

import (
	"cmp"
	"context"
	"slices"

	"github.com/tripd/tripd/enumeration"
	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
)

// Pool is a [Pricer] over a list of elementary routes. It is always exact, and
// prices every [Measure].
type Pool struct {
	crew *crew.Crew
	// routes is shared with every pool cut from this one; live picks from it.
	routes []Route
	live   []int32
}

// NewPool returns the pool of the sequences, each for every vehicle type that can drive it.
func NewPool(in *instance.Instance, sequences [][]instance.Node, c *crew.Crew) *Pool {
	var routes []Route
	for f := range instance.TypeID(len(in.Types)) {
		for _, stops := range sequences {
			routes = append(routes, Routes(in, f, stops)...)
		}
	}
	return poolOf(routes, c)
}

// Routes returns the non-dominated ways in which a vehicle type can drive the stops.
func Routes(in *instance.Instance, f instance.TypeID, stops []instance.Node) (routes []Route) {
	roads := in.Types[f].Roads
	for _, timing := range roads.Timings(stops) {
		routes = appendRoutes(routes, in, f, enumeration.Structure{Stops: stops, Distance: roads.Distance(stops), Timing: timing})
	}
	return routes
}

func poolOf(routes []Route, c *crew.Crew) *Pool {
	p := &Pool{crew: c, routes: routes, live: make([]int32, len(routes))}
	for i := range p.live {
		p.live[i] = int32(i)
	}
	return p
}

// Enumerate returns the pool of every route of the network, and the number of
// structures behind it. It fails with enumeration.ErrTooMany past so many paths
// for the vehicle types that share their roads.
func Enumerate(ctx context.Context, g *network.Network, paths int, c *crew.Crew) (*Pool, int, error) {
	var routes []Route
	count := 0
	for _, types := range g.Classes {
		structures, err := enumeration.Enumerate(ctx, enumeration.Request{Network: g, Fleets: types, Limit: paths, Crew: c})
		if err != nil {
			return poolOf(nil, c), 0, err
		}
		count, routes = count+len(structures), slices.Grow(routes, len(structures))
		for _, f := range types {
			routes = appendRoutes(routes, g.Instance, f, structures...)
		}
	}
	return poolOf(routes, c), count, nil
}

// appendRoutes appends a route for each structure that the vehicle type can drive.
// Cutting a structure's starts down to a shift loses nothing: if its earliest
// start returns too late, or its latest is too soon, so is every other timing.
func appendRoutes(routes []Route, in *instance.Instance, f instance.TypeID, structures ...enumeration.Structure) []Route {
	vehicleType := &in.Types[f]
	for _, s := range structures {
		if timing, ok := s.Within(vehicleType.Shift); ok && in.Takes(vehicleType, s.Stops) {
			routes = append(routes, Route{Stops: s.Stops, Fleet: f, Cost: vehicleType.TripCost(s.Stops, s.Distance, s.Duration), Timing: timing})
		}
	}
	return routes
}

// Len counts the routes.
func (p *Pool) Len() int { return len(p.live) }

// Price implements [Pricer].
func (p *Pool) Price(ctx context.Context, d *Duals, _ Effort) (Offer, error) {
	nodes := instance.Node(len(d.Orders))
	found, err := scan(ctx, p, func(live []int32) []candidate {
		list := newShortlist(nodes, tripsPerOrder)
		for _, i := range live {
			route := &p.routes[i]
			bar := list.bar(route.Stops[0])
			if cost, trip := d.best(route, bar); cost < bar {
				list.add(route.Stops[0], candidate{cost, trip})
			}
		}
		return list.entries
	})
	// No two trips of a plan begin with the same order.
	least := make([]float64, nodes)
	for _, c := range found {
		if c.reducedCost < 0 {
			least[c.trip.Stops[0]] = min(least[c.trip.Stops[0]], c.reducedCost)
		}
	}
	offer := offerBest(found, tripsPerOrder*int(nodes), true)
	for _, cost := range least {
		offer.Sum += cost
	}
	return offer, err
}

// Narrow implements [Pricer].
func (p *Pool) Narrow(ctx context.Context, d *Duals, gap float64) (Pricer, error) {
	kept, err := scan(ctx, p, func(live []int32) []int32 {
		return p.filter(live, func(r *Route) bool {
			cost, _ := d.best(r, gap)
			return cost <= gap
		})
	})
	return &Pool{p.crew, p.routes, kept}, err
}

// Sample returns the stops of at most so many routes within the gap, those of least reduced cost.
func (p *Pool) Sample(ctx context.Context, d *Duals, gap float64, routes int) ([][]instance.Node, error) {
	found, err := scan(ctx, p, func(live []int32) (within []candidate) {
		for _, i := range live {
			if cost, trip := d.best(&p.routes[i], gap); cost <= gap {
				within = append(within, candidate{cost, trip})
			}
		}
		return within
	})
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(a.reducedCost, b.reducedCost) })
	sample := make([][]instance.Node, min(routes, len(found)))
	for i := range sample {
		sample[i] = found[i].trip.Stops
	}
	return sample, err
}

// Restrict implements [Pricer].
func (p *Pool) Restrict(r Restriction) Pricer {
	return &Pool{p.crew, p.routes, p.filter(p.live, r.Allows)}
}

// List implements [Pricer].
func (p *Pool) List(context.Context) (*Pool, error) { return p, nil }

// Bytes implements [Pricer].
func (p *Pool) Bytes() int64 { return 4 * int64(cap(p.live)) }

func (p *Pool) filter(live []int32, keep func(*Route) bool) []int32 {
	kept := make([]int32, 0, len(live))
	for _, i := range live {
		if keep(&p.routes[i]) {
			kept = append(kept, i)
		}
	}
	return kept
}

// scan runs visit over the live routes, on the free threads if they are many.
func scan[T candidate | int32](ctx context.Context, p *Pool, visit func(live []int32) []T) ([]T, error) {
	parts := min(1+len(p.live)/routesPerThread, 1+p.crew.Free())
	results := make([][]T, parts)
	p.crew.Split(parts, func(part int) {
		results[part] = visit(p.live[len(p.live)*part/parts : len(p.live)*(part+1)/parts])
	})
	return slices.Concat(results...), crew.Spend(ctx, crew.Work(len(p.live)/routesPerWork))
}
