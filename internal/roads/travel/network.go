package travel

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// network gathers the roads between a day's points, first from the cache and
// then from the router. Points are known by their index.
type network struct {
	router  router
	maxSnap float64
	points  []point
	index   map[point]int
	// roads is the matrix, row by row.
	roads []road
	// entries has one for each point. Those of unseen points have not begun.
	entries []entry
	changed []bool
	// cutOff has the points that the router will not join to the others, and the
	// one from which it was tried.
	cutOff map[int]point
	// side is the most sources, and the most destinations, of one request.
	side int
}

// cacheBatch is how many entries are moved at once, which bounds the memory
// that the cache's driver takes.
const cacheBatch = 500

// newNetwork takes distinct points, and wants no road between them yet.
func newNetwork(server router, maxSnap float64, points []point) *network {
	n := &network{
		router: server, maxSnap: maxSnap, points: points, side: server.side(), cutOff: map[int]point{},
		index:   make(map[point]int, len(points)),
		roads:   slices.Repeat([]road{{seconds: unwanted}}, len(points)*len(points)),
		entries: make([]entry, len(points)),
		changed: make([]bool, len(points)),
	}
	for i, p := range points {
		n.index[p] = i
		*n.road(i, i) = road{}
	}
	return n
}

func (n *network) road(from, to int) *road { return &n.roads[from*len(n.points)+to] }

// want asks for a road. The way back comes with it, as the cache keeps pairs.
func (n *network) want(from, to int) {
	if n.road(from, to).seconds == unwanted {
		n.road(from, to).seconds, n.road(to, from).seconds = wanted, wanted
	}
}

// offRoad reports whether a point is known to lie too far from every road
// that the day can use.
func (n *network) offRoad(i int) bool {
	_, cut := n.cutOff[i]
	return cut || n.entries[i].snap > n.maxSnap
}

// missing reports whether a road has still to be asked for.
func (n *network) missing(from, to int) bool {
	return n.road(from, to).seconds == wanted && !n.offRoad(from) && !n.offRoad(to)
}

// snapped records how far a point lies from its road.
func (n *network) snapped(i int, metres float64) {
	if e := &n.entries[i]; e.begun.IsZero() {
		e.begun, e.snap, n.changed[i] = time.Now(), metres, true
	} else if metres > n.maxSnap {
		e.snap, n.changed[i] = metres, true
	}
}

func (n *network) keys() []string {
	server := n.router.fingerprint()
	keys := make([]string, len(n.points))
	for i, p := range n.points {
		keys[i] = server + "/" + p.String()
	}
	return keys
}

func (n *network) load(ctx context.Context, cache Cache) error {
	i := 0
	for keys := range slices.Chunk(n.keys(), cacheBatch) {
		found, err := cache.Load(ctx, keys)
		if err != nil {
			return fmt.Errorf("reading cached roads: %w", err)
		}
		for _, key := range keys {
			if e, ok := decodeEntry(found[key]); ok {
				n.adopt(i, e)
			}
			i++
		}
	}
	return nil
}

// adopt takes in a point's cached entry, unless it is too old to believe.
func (n *network) adopt(i int, e entry) {
	if age := time.Since(e.begun); age > CacheLife || (e.snap > n.maxSnap && age > offRoadLife) {
		return
	}
	n.entries[i] = e
	for p := range e.all {
		if j, today := n.index[p.other]; today {
			*n.road(i, j), *n.road(j, i) = p.out, p.back
		}
	}
}

func (n *network) store(ctx context.Context, cache Cache) error {
	batch := map[string][]byte{}
	for i, key := range n.keys() {
		if n.changed[i] {
			batch[key] = n.entries[i].encode()
		}
		if len(batch) == cacheBatch || (len(batch) > 0 && i == len(n.points)-1) {
			if err := cache.Store(ctx, batch); err != nil {
				return fmt.Errorf("caching roads: %w", err)
			}
			batch = map[string][]byte{}
		}
	}
	return nil
}
