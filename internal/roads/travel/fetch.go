package travel

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

// fetch asks the router for every missing road. Points take turns, those that miss the
// most first, and each fetches and keeps the pairs that it still misses. So a
// day with one new place costs one row and one column.
func (n *network) fetch(ctx context.Context) error {
	plans := &paceOf(n.router.host().name()).plans
	plans.Add(1)
	defer plans.Add(-1)
	if err := n.locate(ctx); err != nil {
		return err
	}
	queue := n.neediestFirst()
	for len(queue) > 0 {
		owners := queue[:n.leaders(queue)]
		for others := range slices.Chunk(queue, n.router.side()) {
			if err := n.fetchPairs(ctx, owners, others); err != nil {
				return err
			}
		}
		queue = n.needing(queue[len(owners):], queue[len(owners):])
	}
	return nil
}

func (n *network) neediestFirst() []int {
	var queue []int
	misses := make([]int, len(n.points))
	for i := range n.points {
		for j := range n.points {
			if n.missing(i, j) {
				misses[i]++
			}
		}
		if misses[i] > 0 {
			queue = append(queue, i)
		}
	}
	slices.SortStableFunc(queue, func(i, j int) int { return cmp.Compare(misses[j], misses[i]) })
	return queue
}

// leaders counts the points at the head of the queue that take their turn
// together. It stops before one that would gain nothing by it, as that would
// only widen the blocks with roads that are known. The very last one may join:
// it adds no road but its own to itself.
func (n *network) leaders(queue []int) int {
	for count := 1; count < min(n.router.side(), len(queue)-1); count++ {
		next := queue[count : count+1]
		if seen := !n.entries[next[0]].begun.IsZero(); seen && len(n.needing(next, queue[count:])) == 0 {
			return count
		}
	}
	return min(n.router.side(), len(queue))
}

// needing returns those sources that miss a road to any of the destinations.
func (n *network) needing(sources, destinations []int) []int {
	return slices.DeleteFunc(slices.Clone(sources), func(from int) bool {
		return !slices.ContainsFunc(destinations, func(to int) bool { return n.missing(from, to) })
	})
}

// needed returns those destinations to which any of the sources misses a road.
func (n *network) needed(sources, destinations []int) []int {
	return slices.DeleteFunc(slices.Clone(destinations), func(to int) bool {
		return !slices.ContainsFunc(sources, func(from int) bool { return n.missing(from, to) })
	})
}

// fetchPairs fetches both ways between owners and others, and adds the new
// pairs to the owners' entries.
func (n *network) fetchPairs(ctx context.Context, owners, others []int) error {
	var pairs [][2]int
	earlier := map[int]bool{}
	for _, i := range owners {
		for _, j := range others {
			if n.missing(i, j) && !earlier[j] {
				pairs = append(pairs, [2]int{i, j})
			}
		}
		earlier[i] = true
	}
	if err := n.ask(ctx, owners, others); err != nil {
		return err
	}
	if err := n.ask(ctx, others, owners); err != nil {
		return err
	}
	for _, p := range pairs {
		i, j := p[0], p[1]
		// The legs of a point that was moved far are some other place's.
		if !n.offRoad(i) && !n.offRoad(j) {
			n.entries[i].add(pair{n.points[j], *n.road(i, j), *n.road(j, i)})
			n.changed[i] = true
		}
	}
	return nil
}

// ask fetches the missing roads from sources to destinations, in as many
// requests as the server's limits call for.
func (n *network) ask(ctx context.Context, sources, destinations []int) error {
	for {
		sources = n.needing(sources, destinations)
		destinations = n.needed(sources, destinations)
		longest := max(len(sources), len(destinations))
		if longest == 0 {
			return nil
		}
		if longest > n.side {
			return n.askInParts(ctx, sources, destinations)
		}
		b := n.block(sources, destinations)
		answer, err := n.router.table(ctx, b)
		culprit, noSegment := errors.AsType[noSegmentError](err)
		switch {
		case err == nil:
			n.take(answer, sources, destinations)
			return nil
		case errors.Is(err, errTooBig) && longest > 1:
			n.side = (longest + 1) / 2
		case noSegment && culprit >= 0:
			n.snapped(n.index[b.points[culprit]], math.Inf(1))
		case noSegment:
			if err := n.findOffRoad(ctx, b.points); err != nil {
				return err
			}
		case errors.Is(err, errApart):
			if err := n.findCutOff(ctx, b.points); err != nil {
				return err
			}
		default:
			return err
		}
	}
}

func (n *network) askInParts(ctx context.Context, sources, destinations []int) error {
	for from := range slices.Chunk(sources, n.side) {
		for to := range slices.Chunk(destinations, n.side) {
			if err := n.ask(ctx, from, to); err != nil {
				return err
			}
		}
	}
	return nil
}

// block lists each point once, though it be both a source and a destination.
func (n *network) block(sources, destinations []int) block {
	var b block
	listed := map[int]int{}
	list := func(points []int) (positions []int) {
		for _, i := range points {
			if _, ok := listed[i]; !ok {
				listed[i] = len(b.points)
				b.points = append(b.points, n.points[i])
			}
			positions = append(positions, listed[i])
		}
		return positions
	}
	b.sources = list(sources)
	b.destinations = list(destinations)
	return b
}

func (n *network) take(answer *reply, sources, destinations []int) {
	for row, from := range sources {
		for column, to := range destinations {
			if r := n.road(from, to); r.seconds == wanted {
				*r = roadOf(answer.Durations[row][column], answer.Distances[row][column])
			}
		}
		n.snapped(from, snapOf(answer.Sources, row))
	}
	for column, to := range destinations {
		n.snapped(to, snapOf(answer.Destinations, column))
	}
}

// snapOf allows for the servers that do not say how far they moved a point.
func snapOf(waypoints []waypoint, i int) float64 {
	if i < len(waypoints) {
		return waypoints[i].Distance
	}
	return 0
}
