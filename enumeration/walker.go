package enumeration

import (
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// walker extends and closes the paths of one length. Several walkers divide the
// results by their sets' hashes, so that rivals always meet in the same walker.
type walker struct {
	shared        *enumerator
	graph         *network.Network
	part, parts   uint64
	guide         Guide
	paths, closed frontier

	// The rest describes the path in hand.
	position         int32
	stops            []instance.Node
	visited          []bool
	load             []segment.Load
	loading, release model.Time
	carriers         []*instance.VehicleType
	back             segment.RideBack
	// made is the label being added, which would otherwise be allocated each time.
	made label
	// compared has room for the stops of two paths.
	compared [2][]instance.Node
}

func (e *enumerator) newWalker(part, parts int) *walker {
	w := &walker{
		shared: e, graph: e.Network, part: uint64(part), parts: uint64(parts),
		stops:   make([]instance.Node, len(e.trails)-1),
		visited: make([]bool, e.Network.Nodes()),
		load:    make([]segment.Load, len(e.Network.Orders[instance.Depot].Demand)),
	}
	if e.NewGuide != nil {
		w.guide = e.NewGuide()
	}
	return w
}

func (w *walker) walk(ctx context.Context, level []label) error {
	const batch = 128
	for i := range level {
		if i%batch == 0 {
			if err := crew.Spend(ctx, batch); err != nil {
				return err
			}
		}
		path := &level[i]
		w.enter(path, int32(i))
		if w.owns(path.set) {
			w.close(path)
		}
		for _, next := range w.graph.Next[path.node()] {
			if !w.visited[next] {
				w.extend(path, next)
			}
		}
		if w.shared.kept+w.paths.live*int(w.parts) > w.shared.Limit {
			return ErrTooMany
		}
	}
	return nil
}

func (w *walker) owns(set uint64) bool { return (set>>32)*w.parts>>32 == w.part }

func (w *walker) enter(path *label, position int32) {
	for _, stop := range w.stops {
		w.visited[stop] = false
	}
	w.position, w.back = position, w.shared.rideBackOf(path.trail, len(w.stops))
	w.shared.spell(w.stops, position)
	clear(w.load)
	for _, stop := range w.stops {
		w.visited[stop] = true
		for unit := range w.load {
			w.load[unit] = w.load[unit].Then(w.graph.Orders[stop].Load(unit))
		}
	}
	w.loading, w.release = w.shared.roads.Preparation(w.stops)
	w.release = max(w.release, w.shared.hours.Open)
	w.carriers = w.carriers[:0]
	for _, f := range w.shared.Fleets {
		if vehicleType := &w.graph.Types[f]; len(w.shared.Fleets) == 1 || w.graph.Takes(vehicleType, w.stops) {
			w.carriers = append(w.carriers, vehicleType)
		}
	}
	if w.guide != nil {
		w.guide.Enter(w.stops, path.Timing)
	}
}

func (w *walker) extend(path *label, next instance.Node) {
	order := &w.graph.Orders[next]
	lag := w.shared.roads.Lag(path.node(), next)
	// Every order added makes the departure wait for its release and its loading.
	ready := path.Timing
	ready.Earliest = max(ready.Earliest, max(w.release, order.Release)+w.loading+order.Loading)
	if path.Duration+lag > order.MaxRide || ready.Earliest > ready.Latest {
		return
	}
	longer := &w.made
	longer.trail, longer.set = trail{parent: w.position, last: int16(next)}, path.set^mix(next)
	if !w.owns(longer.set) || !w.roomFor(next) {
		return
	}
	longer.distance = path.distance + w.shared.roads.Leg(path.node(), next).Distance
	for i, window := range w.graph.Windows[next] {
		var ok bool
		if longer.Timing, ok = segment.Serve(ready, lag, window, order.MaxRide); !ok {
			continue
		}
		if w.shared.rideBack && w.back.Then(lag, window.Close, order.MaxRide, order.Back).Slack < w.graph.Homeward[next] {
			continue
		}
		if longer.window = int16(i); w.promising(next) {
			w.paths.add(longer, w.replaces)
		}
	}
}

func (w *walker) close(path *label) {
	if !w.graph.Has(path.node(), instance.Depot) {
		return
	}
	lag, home := w.shared.roads.Lag(path.node(), instance.Depot), segment.Return(w.shared.hours.Close)
	timing, ok := segment.Join(path.Timing, lag, &home, w.loading, w.release)
	if ok {
		timing, ok = w.back.Join(lag, &home, segment.AnyRideBack(), w.loading, timing)
	}
	if ok && w.promising(instance.Depot) {
		distance := path.distance + w.shared.roads.Leg(path.node(), instance.Depot).Distance
		w.made = label{trail{parent: w.position}, path.set, distance, timing}
		w.closed.add(&w.made, w.replaces)
	}
}

func (w *walker) promising(next instance.Node) bool { return w.guide == nil || w.guide.Promising(next) }

func (w *walker) roomFor(next instance.Node) bool {
	order := &w.graph.Orders[next]
	for _, vehicleType := range w.carriers {
		fits := vehicleType.Carries[next] && vehicleType.MaxStops.Allows(len(w.stops)+1)
		for unit, load := range w.load {
			fits = fits && load.Then(order.Load(unit)).Peak <= vehicleType.Capacity[unit]
		}
		if fits {
			return true
		}
	}
	return false
}

func (w *walker) appendStructures(to []Structure) []Structure {
	length := len(w.stops)
	to = slices.Grow(to, w.closed.live)
	stops := make([]instance.Node, length*w.closed.live)
	for _, l := range w.closed.appendLive(nil) {
		w.shared.spell(stops[:length], l.parent)
		to, stops = append(to, Structure{stops[:length:length], l.distance, l.Timing}), stops[length:]
	}
	return to
}
