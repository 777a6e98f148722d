package pricing

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
)

// Limits bound the memory of a [Labeller].
type Limits struct {
	// Searches is the most searches at once; at least one may run.
	Searches int
	// Labels is the most labels of one direction in one search.
	Labels int
	// Paths is the most paths of an enumeration.
	Paths int
}

// Labeller is a [Pricer] that solves the shortest path problem with time windows
// and capacity (Desrochers, Desrosiers and Solomon 1992) over ng-routes: from both ends, or
// forward only if it [Labeller.Sweeps]. It prices [Trips], [Busy], [SubsetRow] and [Entries],
// and takes only an [ArcRestriction] or a [FleetRestriction].
type Labeller struct {
	graph     *network.Network
	ng        *neighbourhoods
	near      vicinity
	districts func() *districts
	profiles  []*profile
	// courses are set if it prices by sweeps.
	courses []*course
	bans    []FleetRestriction
	limits  Limits
	crew    *crew.Crew
	// lastGap is the gap at which it last fixed by reduced cost.
	lastGap float64
	spent   *accounts
	turns   chan struct{}
}

// accounts count the labels and paths made by a labeller and all that stem from it.
type accounts struct{ pricing, fixing atomic.Int64 }

// NewLabeller returns a labeller over every route of the network.
func NewLabeller(g *network.Network, limits Limits, c *crew.Crew) *Labeller {
	l := &Labeller{graph: g, ng: newNeighbourhoods(g, firstNeighbours), near: newVicinity(g), limits: limits, crew: c, lastGap: math.Inf(1), spent: new(accounts), turns: make(chan struct{}, max(1, limits.Searches))}
	l.districts = sync.OnceValue(func() *districts { return newDistricts(g) })
	for f := range instance.TypeID(len(g.Types)) {
		l.profiles = append(l.profiles, newProfile(g, f))
	}
	l.courses = l.exactCourses()
	return l
}

// takeTurn waits until another search may begin, and returns what ends it. Those
// that it waits for are all running, and stop with the context.
func (l *Labeller) takeTurn() func() {
	l.turns <- struct{}{}
	return func() { <-l.turns }
}

var errUnpriced = errors.New("the master has a row that labelling cannot price")

// Price implements [Pricer].
func (l *Labeller) Price(ctx context.Context, d *Duals, effort Effort) (Offer, error) {
	if d.needsPool() || len(d.subsetRows) > MostSubsetRows {
		return Offer{}, errUnpriced
	}
	defer l.takeTurn()()
	if l.Sweeps() {
		return l.priceBySweeps(ctx, d, effort)
	}
	var found []candidate
	for _, profile := range l.profiles {
		more, err := l.cheapestTrips(ctx, profile, d, effort)
		if err != nil {
			return Offer{}, err
		}
		found = append(found, more...)
	}
	return offerBest(found, max(fewestOffered, int(l.graph.Nodes())), effort == Exact), nil
}

// cheapestTrips first ignores a capacity that seldom binds, which makes many more
// labels comparable. If the best trip then fits, it is the best of those that do.
func (l *Labeller) cheapestTrips(ctx context.Context, profile *profile, d *Duals, effort Effort) ([]candidate, error) {
	p := l.newPass(profile, d, effort)
	if profile.roomy() {
		found, err := p.withoutLoads().cheapestTrips(ctx, l.crew)
		best := slices.MinFunc(append(found, candidate{}), func(a, b candidate) int { return cmp.Compare(a.reducedCost, b.reducedCost) })
		overloaded := func(c candidate) bool {
			return c.trip.Route != nil && !l.graph.Takes(profile.vehicleType, c.trip.Stops)
		}
		if profile.noteLoad(overloaded(best)); err != nil || !overloaded(best) {
			return slices.DeleteFunc(found, overloaded), err
		}
	}
	return p.cheapestTrips(ctx, l.crew)
}

// Restrict implements [Pricer].
func (l *Labeller) Restrict(r Restriction) Pricer {
	restricted := *l
	switch r := r.(type) {
	case ArcRestriction:
		restricted.graph = l.graph.Keep(r.AllowsArc)
	case FleetRestriction:
		restricted.bans = append(slices.Clip(l.bans), r)
	default:
		panic("pricing: labelling cannot follow this restriction")
	}
	return &restricted
}

// List implements [Pricer].
func (l *Labeller) List(ctx context.Context) (*Pool, error) {
	pool, _, err := Enumerate(ctx, l.graph, l.limits.Paths, l.crew)
	pool.live = pool.filter(pool.live, l.Allows)
	return pool, err
}

// Bytes implements [Pricer].
func (l *Labeller) Bytes() int64 {
	const perArc = 5
	return perArc * int64(l.graph.Nodes()) * int64(l.graph.Nodes())
}

// Allows reports whether the labeller could offer the route.
func (l *Labeller) Allows(r *Route) bool {
	return l.graph.Admits(r.Stops) && l.ng.admit(r.Stops) && !slices.ContainsFunc(l.bans, func(b FleetRestriction) bool { return !b.Allows(r) })
}

// WithoutCycles returns a labeller that forbids the routes' cycles as far as it
// can afford to, and whether it forbids any.
func (l *Labeller) WithoutCycles(routes []*Route) (*Labeller, bool) {
	stricter := *l
	stricter.ng = l.ng.without(routes, mostNeighbours)
	return &stricter, stricter.ng != l.ng
}
