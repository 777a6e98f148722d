package travel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/tripd/tripd/model"
)

const (
	// routePoints is the most places of one route, by Valhalla's default.
	routePoints = 20
	// traceTime is how long a call goes on starting requests, and traceTimeout the most
	// that one of them may take.
	traceTime    = 2 * time.Second
	traceTimeout = 10 * time.Second
	// traceRest is how long a router that has failed is left alone.
	traceRest = 30 * time.Second
)

// errNotNow ends a call that has used its time, or has to make way for a plan.
var errNotNow = errors.New("no more requests for now")

// Tracer finds the shapes of legs, for a map. It is safe for concurrent use if its cache is.
type Tracer struct {
	router  router
	cache   Cache
	maxSnap float64

	// asking is held by the one call that may ask the router, and guards failed.
	asking sync.Mutex
	failed time.Time
}

// NewTracer takes settings that have a router.
func NewTracer(s Settings, cache Cache) (*Tracer, error) {
	r, err := newRouter(s)
	if err != nil {
		return nil, err
	}
	server := r.host()
	server.attempts, server.timeout = 1, min(server.timeout, traceTimeout)
	return &Tracer{router: r, cache: cache, maxSnap: cmp.Or(s.MaxSnap, DefaultMaxSnap)}, nil
}

// Trace returns the road between each two consecutive places of the trips: by its two
// ends, the points along it, or none if the router has no way.
//
// A call asks the router for a short while at most, and not at all while a plan or
// another call is asking. Legs that are left out may come with a later call. Those
// that are returned are good even if there is an error.
func (t *Tracer) Trace(ctx context.Context, trips [][]model.Position) (map[[2]model.Position][]model.Position, error) {
	job := &tracing{Tracer: t, fingerprint: t.router.fingerprint(), known: map[hop]shape{}, fresh: map[string][]byte{}}
	hops := make([][]hop, len(trips))
	for i, places := range trips {
		for j := 1; j < len(places); j++ {
			hops[i] = append(hops[i], hop{pointAt(places[j-1].X, places[j-1].Y), pointAt(places[j].X, places[j].Y)})
		}
	}
	err := job.load(ctx, slices.Concat(hops...))
	if err == nil && t.asking.TryLock() {
		defer t.asking.Unlock()
		err = job.fetch(ctx, hops)
	}
	legs := map[[2]model.Position][]model.Position{}
	for i, places := range trips {
		for j, h := range hops[i] {
			if s, known := job.known[h]; known {
				legs[[2]model.Position(places[j:])] = s.positions()
			}
		}
	}
	return legs, err
}

// hop is a leg, by its two ends.
type hop struct{ from, to point }

// tracing is one call of [Tracer.Trace].
type tracing struct {
	*Tracer
	fingerprint string
	until       time.Time
	known       map[hop]shape
	// fresh has the cache's new entries.
	fresh map[string][]byte
}

func (t *tracing) key(h hop) string {
	return t.fingerprint + "/" + h.from.String() + ";" + h.to.String()
}

func (t *tracing) load(ctx context.Context, hops []hop) error {
	keys := make([]string, len(hops))
	for i, h := range hops {
		keys[i] = t.key(h)
	}
	found, err := t.cache.Load(ctx, keys)
	if err != nil {
		return fmt.Errorf("reading cached roads: %w", err)
	}
	for i, h := range hops {
		if s, believed := decodeCachedShape(found[keys[i]]); believed || h.from == h.to {
			t.known[h] = s
		}
	}
	return nil
}

// fetch caches what it got, even if the rest fails.
func (t *tracing) fetch(ctx context.Context, trips [][]hop) error {
	if time.Since(t.failed) < traceRest {
		return nil
	}
	t.until = time.Now().Add(traceTime)
	var err error
	for i := 0; i < len(trips) && err == nil; i++ {
		err = t.askUnknown(ctx, trips[i])
	}
	if errors.Is(err, errNotNow) || ctx.Err() != nil {
		err = nil
	} else if err != nil {
		t.failed = time.Now()
	}
	if len(t.fresh) == 0 {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), traceTimeout)
	defer cancel()
	return errors.Join(err, t.cache.Store(ctx, t.fresh))
}

// askUnknown makes one request of each run of a trip's unknown legs.
func (t *tracing) askUnknown(ctx context.Context, trip []hop) error {
	for len(trip) > 0 {
		run := trip[:min(len(trip), routePoints-1)]
		if i := slices.IndexFunc(run, func(h hop) bool { _, known := t.known[h]; return known }); i >= 0 {
			run = run[:i]
		}
		if len(run) > 0 {
			if err := t.ask(ctx, run); err != nil {
				return err
			}
		}
		trip = trip[max(len(run), 1):]
	}
	return nil
}

// ask halves a run that the router refuses, so that one bad leg spoils no other.
func (t *tracing) ask(ctx context.Context, run []hop) error {
	if !paceOf(t.router.host().name()).spareBy(t.until) {
		return errNotNow
	}
	points := []point{run[0].from}
	for _, h := range run {
		points = append(points, h.to)
	}
	shapes, err := t.router.route(ctx, points)
	_, noSegment := errors.AsType[noSegmentError](err)
	switch half := len(run) / 2; {
	case err == nil:
		for i, h := range run {
			t.keep(h, shapes[i])
		}
	case !noSegment && !errors.Is(err, errApart) && !errors.Is(err, errTooBig):
		return err
	case half == 0:
		t.keep(run[0], nil)
	default:
		if err := t.ask(ctx, run[:half]); err != nil {
			return err
		}
		return t.ask(ctx, run[half:])
	}
	return nil
}

func (t *tracing) keep(h hop, s shape) {
	// The road of a point that was moved far is some other place's.
	if len(s) > 0 && max(h.from.metresTo(s[0]), h.to.metresTo(s[len(s)-1])) > t.maxSnap {
		s = nil
	}
	t.known[h], t.fresh[t.key(h)] = s, s.encodeCached(time.Now())
}
