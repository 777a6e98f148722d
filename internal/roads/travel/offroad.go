package travel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// locate finds how far each unseen point lies from a road, if tables will not tell.
func (n *network) locate(ctx context.Context) error {
	l, needed := n.router.(locator)
	if !needed {
		return nil
	}
	var unseen []point
	for _, i := range n.neediestFirst() {
		if n.entries[i].begun.IsZero() {
			unseen = append(unseen, n.points[i])
		}
	}
	for size := n.side; len(unseen) > 0; {
		size = min(size, len(unseen))
		snaps, err := l.locate(ctx, unseen[:size])
		if errors.Is(err, errTooBig) && size > 1 {
			size /= 2
			continue
		} else if err != nil {
			return err
		}
		for k, metres := range snaps {
			n.snapped(n.index[unseen[k]], metres)
		}
		unseen = unseen[size:]
	}
	return nil
}

// findOffRoad tries points one by one, for a server that does not say which of
// them it could not snap.
func (n *network) findOffRoad(ctx context.Context, points []point) error {
	found := false
	for _, p := range points {
		_, err := n.router.table(ctx, alone(p))
		if _, noSegment := errors.AsType[noSegmentError](err); noSegment {
			n.snapped(n.index[p], math.Inf(1))
			found = true
		} else if err != nil {
			return err
		}
	}
	if !found {
		return n.router.host().outage(errors.New("it cannot snap a set of points, yet snaps each of them"))
	}
	return nil
}

// findCutOff marks those of a failed table's points that the router will not join
// to the hub: the first point on a road, which is the depot's unless the travel
// table has all its legs. The marks are not cached, as they depend on the hub.
func (n *network) findCutOff(ctx context.Context, points []point) error {
	hub := 0
	for n.offRoad(hub) {
		hub++
	}
	var others []int
	for _, p := range points {
		if i := n.index[p]; i != hub {
			others = append(others, i)
		}
	}
	before := len(n.cutOff)
	for part := range slices.Chunk(others, n.side) {
		if err := n.bisect(ctx, hub, part); err != nil {
			return err
		}
	}
	if s := n.router.host(); len(n.cutOff) == before {
		return fmt.Errorf("%s at %s reaches every place from the depot, but finds some too far from each other: raise its max_matrix_distance", s.engine, s.name())
	}
	return nil
}

// bisect finds one point among n in about 2 log n requests.
func (n *network) bisect(ctx context.Context, hub int, suspects []int) error {
	_, err := n.router.table(ctx, n.block([]int{hub}, suspects))
	switch half := len(suspects) / 2; {
	case !errors.Is(err, errApart):
		return err
	case half == 0:
		n.cutOff[suspects[0]] = n.points[hub]
		return nil
	default:
		if err := n.bisect(ctx, hub, suspects[:half]); err != nil {
			return err
		}
		return n.bisect(ctx, hub, suspects[half:])
	}
}

func (n *network) whyOffRoad(i int) string {
	s := n.router.host()
	lon, lat := n.points[i].degrees()
	if hub, cut := n.cutOff[i]; cut {
		return fmt.Sprintf("%s finds no way to lat %g, lon %g, which is %.0f km away: the roads do not meet, or it is past the server's max_matrix_distance",
			s.engine, lat, lon, hub.metresTo(n.points[i])/1000)
	}
	snap := n.entries[i].snap
	if math.IsInf(snap, 1) {
		return fmt.Sprintf("%s finds no road near lat %g, lon %g", s.engine, lat, lon)
	}
	return fmt.Sprintf("the nearest road to lat %g, lon %g is %.0f m away; %s allows %.0f m", lat, lon, snap, s.setting("max_snap"), n.maxSnap)
}
