package travel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/tripd/tripd/model"
)

// storeTimeout bounds the caching of answers, which outlives a cancelled request.
const storeTimeout = time.Minute

// complete takes from the router each leg that m lacks between places with coordinates.
func (r *Resolver) complete(ctx context.Context, m *matrix) error {
	server, err := newRouter(r.Settings)
	if err != nil {
		return err
	}
	m.engine = server.host().engine
	points, pointOf := m.pointsWithGaps()
	n := newNetwork(server, cmp.Or(r.MaxSnap, DefaultMaxSnap), points)
	for from, to := range m.gaps {
		if i, j := pointOf[from], pointOf[to]; i >= 0 && j >= 0 {
			n.want(i, j)
		}
	}
	if err := r.gather(ctx, n); err != nil {
		return err
	}
	for p, i := range pointOf {
		// A place that the table reaches needs no road of the router's.
		if i >= 0 && n.offRoad(i) && !m.places[p].listed {
			if err := m.reject(p, n.whyOffRoad(i)); err != nil {
				return err
			}
		}
	}
	for from, to := range m.gaps {
		if i, j := pointOf[from], pointOf[to]; i >= 0 && j >= 0 && !n.offRoad(i) && !n.offRoad(j) {
			m.setRoad(from, to, *n.road(i, j))
		}
	}
	return nil
}

// gather fills n. What was fetched is cached even if the rest fails, so that
// each try of a large day gets further than the last.
func (r *Resolver) gather(ctx context.Context, n *network) error {
	if r.Cache == nil {
		return n.fetch(ctx)
	}
	if err := n.load(ctx, r.Cache); err != nil {
		return err
	}
	fetched := n.fetch(ctx)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), storeTimeout)
	defer cancel()
	return errors.Join(fetched, n.store(ctx, r.Cache))
}

// pointsWithGaps returns the distinct coordinates of the places that lack a leg,
// and for each place the index of its own among them, or -1.
func (m *matrix) pointsWithGaps() (points []point, pointOf []int) {
	hasGap := make([]bool, len(m.places))
	for from, to := range m.gaps {
		hasGap[from], hasGap[to] = true, true
	}
	index := map[point]int{}
	for p, place := range m.places {
		i := -1
		if hasGap[p] && place.at != nil {
			var seen bool
			if i, seen = index[*place.at]; !seen {
				i, index[*place.at] = len(points), len(points)
				points = append(points, *place.at)
			}
		}
		pointOf = append(pointOf, i)
	}
	return points, pointOf
}

// reject leaves out the orders at a place. The depot and the bases cannot be left out.
func (m *matrix) reject(p int, why string) error {
	if p == 0 {
		return &model.InputError{Where: fmt.Sprintf("depot %.80q", m.spec.Depot.ID), Cause: why}
	}
	if base := m.places[p].base; base != "" {
		return &model.InputError{Where: fmt.Sprintf("base %.80q", base), Cause: why}
	}
	m.places[p].rejected = true
	for _, i := range m.places[p].orders {
		m.spec.Orders[i].Rejected = &model.Rejection{Reason: model.ReasonUnreachable, Detail: why}
	}
	return nil
}

func (m *matrix) setRoad(from, to int, r road) {
	switch {
	case r.seconds < 0:
		m.set(from, to, math.NaN(), math.NaN())
	case r.centimetres == negativeLength:
		// Zero would make the leg free, and the straight line is the least it can be.
		m.set(from, to, float64(r.seconds), math.Ceil(m.places[from].at.metresTo(*m.places[to].at)))
		m.negative.add(from, to)
	default:
		m.set(from, to, float64(r.seconds), float64(r.centimetres)/100)
	}
}
