// Package enumeration is phase one of the method of Hernandez et al. (2014): it
// lists the structures, the sequences of orders that can be one trip, leaving
// out each that another one on the same orders dominates.
//
// Paths grow one order at a time, all of one length before any of the next, so
// that every rival of a path is known before it is extended.
package enumeration

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Structure is a sequence of orders that can be one trip.
type Structure struct {
	Stops    []instance.Node
	Distance model.Distance
	segment.Timing
}

// ErrTooMany means that the limit was reached. A partial list proves nothing, so
// none is returned.
var ErrTooMany = errors.New("too many structures to enumerate")

// Request says which structures are wanted.
type Request struct {
	Network *network.Network
	// Fleets are the vehicle types, of which at least one must be able to carry a structure.
	// They share their roads.
	Fleets []instance.TypeID
	// Limit is the most paths to keep, of all lengths together.
	Limit int
	// NewGuide, if set, makes a guide for each goroutine.
	NewGuide func() Guide
	Crew     *crew.Crew
}

// Guide prunes the paths that lead to no wanted structure.
type Guide interface {
	// Enter sets the path that Promising is asked about.
	Enter(stops []instance.Node, path segment.Head)
	// Promising reports false only if no wanted structure continues the path
	// with next, which is the depot if the trip ends here.
	Promising(next instance.Node) bool
}

// Enumerate lists the non-dominated structures.
func Enumerate(ctx context.Context, r Request) ([]Structure, error) {
	if len(r.Fleets) == 0 {
		return nil, nil
	}
	e, level := r.begin()
	var structures []Structure
	for len(level) > 0 {
		e.remember(level)
		walkers := make([]*walker, 1)
		if len(level) > worthSplitting {
			walkers = make([]*walker, 1+r.Crew.Free())
		}
		faults := make([]error, len(walkers))
		r.Crew.Split(len(walkers), func(part int) {
			walkers[part] = e.newWalker(part, len(walkers))
			faults[part] = walkers[part].walk(ctx, level)
		})
		if err := errors.Join(faults...); err != nil {
			return nil, err
		}
		level = nil
		for _, w := range walkers {
			structures = w.appendStructures(structures)
			level = w.paths.appendLive(level)
		}
	}
	return structures, nil
}

// Estimate returns about how many paths [Enumerate] would keep, or some number past the limit. It follows
// an even sample of each length (Knuth 1975). Few rivals meet in a sample, so it tends to be high.
func Estimate(ctx context.Context, r Request) (int, error) {
	if len(r.Fleets) == 0 {
		return 0, nil
	}
	const leastSample, pathsPerSampled = 150, 5000
	sample, limit, paths, weight := max(leastSample, r.Limit/pathsPerSampled), r.Limit, 0.0, 1.0
	r.Limit = math.MaxInt
	e, level := r.begin()
	for len(level) > 0 && paths <= float64(limit) {
		e.remember(level)
		w := e.newWalker(0, 1)
		if err := w.walk(ctx, level); err != nil {
			return 0, err
		}
		level = w.paths.appendLive(nil)
		if paths += weight * float64(len(level)); len(level) > sample {
			for i := range sample {
				level[i] = level[i*len(level)/sample]
			}
			weight, level = weight*float64(len(level))/float64(sample), level[:sample]
		}
	}
	return int(paths), nil
}

// begin returns an enumerator and the empty path.
func (r Request) begin() (*enumerator, []label) {
	e := &enumerator{Request: r, everySequence: !r.Network.Rules.Exact(rules.Dominance), hours: model.Window{Open: model.Unlimited, Close: -model.Unlimited}}
	e.rideBack = slices.ContainsFunc(r.Network.Orders, func(o instance.Order) bool { return o.Back < model.Unlimited })
	for _, f := range r.Fleets {
		e.roads = r.Network.Types[f].Roads
		shift := r.Network.Types[f].Shift
		e.hours = model.Window{Open: min(e.hours.Open, shift.Open), Close: max(e.hours.Close, shift.Close)}
	}
	level := []label{{Timing: segment.Departure(e.hours.Open, e.hours.Close)}}
	if r.Network.WaitingIsFree() {
		// Leaving first thing loses nothing, and makes far more paths comparable.
		level[0].Latest = min(e.hours.Close, e.hours.Open+e.roads.Setup)
	}
	return e, level
}

// worthSplitting is the number of paths below which a second thread costs more
// than it saves.
const worthSplitting = 500

type enumerator struct {
	Request
	hours model.Window
	roads *instance.Roads
	// everySequence keeps a path that one in another order dominates.
	everySequence bool
	// rideBack says that some order limits its ride back.
	rideBack bool
	// trails holds, for each length so far, what is needed to spell a path out.
	trails [][]trail
	kept   int
}

// trail is a path's last node and the window used there, and its parent's position among
// the paths one shorter. It is small because paths are many.
type trail struct {
	parent       int32
	last, window int16
}

func (t trail) node() instance.Node { return instance.Node(t.last) }

func (e *enumerator) remember(level []label) {
	trails := make([]trail, len(level))
	for i := range level {
		trails[i] = level[i].trail
	}
	e.trails = append(e.trails, trails)
	e.kept += len(level)
}

// spell fills stops with the remembered path of that length at the given position.
func (e *enumerator) spell(stops []instance.Node, position int32) {
	for length := len(stops); length > 0; length-- {
		t := e.trails[length][position]
		stops[length-1], position = t.node(), t.parent
	}
}
