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
