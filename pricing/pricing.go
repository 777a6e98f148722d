// Package pricing turns the master's duals into trips of negative reduced cost:
// from a [Pool] of enumerated structures, or with a [Labeller] where those are
// too many to list.
package pricing

import (
	"cmp"
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Tolerance is how negative a reduced cost must be for a trip to be offered. It
// is ten times the LP solver's own, so that every offer makes the LP pivot.
const Tolerance = 1e-6

// Route is a structure as one vehicle type would drive it. It is not changed once built.
type Route struct {
	Stops []instance.Node
	Fleet instance.TypeID
	// Ends are set only by a [Surveyor].
	Ends instance.Ends
	Cost model.Cost
	segment.Timing
}

// Equal reports whether two routes are the same in every respect.
func (r *Route) Equal(s *Route) bool {
	return r == s || r.Fleet == s.Fleet && r.Ends == s.Ends && r.Timing == s.Timing && slices.Equal(r.Stops, s.Stops)
}

// Serves reports whether the order is among the stops.
func (r *Route) Serves(order instance.Node) bool { return slices.Contains(r.Stops, order) }

// Elementary reports whether no order is visited twice. Only a labeller offers
// routes that fail this, and no whole solution of the master can contain one.
func (r *Route) Elementary() bool {
	for i, stop := range r.Stops {
		if slices.Contains(r.Stops[:i], stop) {
			return false
		}
	}
	return true
}

// Arcs yields each leg of the route, from the depot and back to it.
func (r *Route) Arcs(yield func(from, to instance.Node) bool) {
	from := instance.Depot
	for _, to := range r.Stops {
		if !yield(from, to) {
			return
		}
		from = to
	}
	yield(from, instance.Depot)
}

// Trip is a route with a start: one column of the master.
type Trip struct {
	*Route
	Start model.Time
}

// Effort is how hard a pricer tries. It may always try harder than asked.
type Effort int

// The efforts, from the quickest.
const (
	Quick Effort = iota
	Thorough
	Exact
)

// Offer is the outcome of pricing.
type Offer struct {
	// Trips have reduced costs below -Tolerance. After an exact search there are
	// none only if none exist.
	Trips []Trip
	// Proven says that the search was exact. Least is then the least reduced cost
	// of any trip, or 0 if none is negative.
	Proven bool
	Least  float64
	// Sum, if negative, bounds the reduced costs of any plan's trips together.
	Sum float64
}

// Pricer stands for a set of routes. It is never changed, so the nodes of a
// search tree can share one across goroutines.
type Pricer interface {
	// Price looks for trips of negative reduced cost.
	Price(ctx context.Context, d *Duals, effort Effort) (Offer, error)
	// Narrow is reduced-cost fixing. It returns a pricer that may lack any route whose
	// reduced cost exceeds gap at every start, and any route that another dominates.
	Narrow(ctx context.Context, d *Duals, gap float64) (Pricer, error)
	// Restrict returns a pricer without the routes that r forbids.
	Restrict(r Restriction) Pricer
	// List returns the pool of all its non-dominated elementary routes, or
	// enumeration.ErrTooMany.
	List(ctx context.Context) (*Pool, error)
	// Bytes estimates the memory that it shares with no other pricer.
	Bytes() int64
}

// Restriction is a branching decision about routes.
type Restriction interface {
	Allows(r *Route) bool
}

// ArcRestriction is a restriction that forbids exactly the routes that use
// certain arcs.
type ArcRestriction interface {
	Restriction
	AllowsArc(from, to instance.Node) bool
}

// FleetRestriction is a restriction that keeps exactly one order from certain vehicle types.
type FleetRestriction interface {
	Restriction
	Order() instance.Node
	AllowsFleet(f instance.TypeID) bool
}

// shortlist keeps the best few trips under each key. Spreading an offer over
// the keys gives the master trips that fit together, where the best overall
// would be near copies of one another.
type shortlist struct {
	depth int
	// entries holds depth places for each key, best first. An empty one has a
	// reduced cost of 0.
	entries []candidate
}

type candidate struct {
	reducedCost float64
	trip        Trip
}

func newShortlist(keys instance.Node, depth int) shortlist {
	return shortlist{depth, make([]candidate, int(keys)*depth)}
}

// bar is the reduced cost that a trip must beat to be listed.
func (s *shortlist) bar(key instance.Node) float64 {
	return s.entries[(int(key)+1)*s.depth-1].reducedCost
}

func (s *shortlist) add(key instance.Node, c candidate) {
	places := s.entries[int(key)*s.depth:][:s.depth]
	for i := range places {
		if c.reducedCost < places[i].reducedCost {
			copy(places[i+1:], places[i:])
			places[i] = c
			return
		}
	}
}

// offerBest returns at most limit of the candidates, the best first.
func offerBest(candidates []candidate, limit int, proven bool) Offer {
	offer := Offer{Proven: proven}
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool {
		offer.Least = min(offer.Least, c.reducedCost)
		return c.reducedCost >= -Tolerance
	})
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.reducedCost, b.reducedCost) })
	for _, c := range candidates[:min(limit, len(candidates))] {
		offer.Trips = append(offer.Trips, c.trip)
	}
	return offer
}
