// Package travel finds the legs of a day: in the day's own matrix or its
// depot's [Table], else from a router (OSRM or Valhalla), else by a straight-line
// estimate. The estimate is only for a day that has none of the others; it never
// stands in for one that fails. A [Tracer] finds the shapes of legs, for the map.
package travel

import (
	"context"
	"slices"
	"time"

	"github.com/tripd/tripd/model"
)

// Settings say where legs come from. Zero fields take their defaults.
type Settings struct {
	// OSRMURL or ValhallaURL is the router's root; both are empty for none. Its
	// credentials and its query go with every request, and into no error.
	OSRMURL, ValhallaURL string
	// Profile is for OSRM. Costing is for Valhalla: car, truck or bicycle.
	Profile, Costing string
	// Timeout covers one request. Backoff is the wait before its first retry.
	Timeout, Backoff time.Duration
	// Interval is the least time between two requests of this process.
	Interval time.Duration
	// MaxSnap is how many metres a place may lie from the nearest road.
	MaxSnap  float64
	Estimate model.Estimate
}

// HasRouter reports whether there is a server to ask.
func (s Settings) HasRouter() bool { return s.OSRMURL != "" || s.ValhallaURL != "" }

// The defaults of [Settings].
const (
	DefaultProfile = "driving"
	DefaultCosting = "car"
	DefaultTimeout = 30 * time.Second
	DefaultMaxSnap = 1000
)

// Resolver finds legs. It is safe for concurrent use if its Cache is.
type Resolver struct {
	Settings
	// Cache may be nil.
	Cache Cache
}

// Problem converts spec, which it does not change, on the legs that it finds.
// table is nil unless the depot has travel rows.
//
// An order that is far from every road is rejected, and the day can still be
// planned. A fault in what the user supplied is a [model.InputError]; any other
// error is worth another try later.
func (r *Resolver) Problem(ctx context.Context, spec *model.Spec, table *Table) (*model.Problem, error) {
	if spec.Travel != nil || (table == nil && !r.HasRouter()) {
		return spec.ProblemWith(r.Estimate)
	}
	copied := *spec
	copied.Orders, copied.Bases = slices.Clone(spec.Orders), slices.Clone(spec.Bases)
	m, err := newMatrix(&copied, table)
	if err != nil {
		return nil, err
	}
	if r.HasRouter() {
		if err := r.complete(ctx, m); err != nil {
			return nil, err
		}
	}
	copied.Travel = m.travel
	p, err := copied.Problem()
	if err != nil {
		return nil, err
	}
	p.Warnings = append(p.Warnings, m.warnings()...)
	return p, nil
}

// Probe asks the router for the smallest table there is, about the given place,
// to see whether the settings lead to a working table service. It does not retry.
func Probe(ctx context.Context, s Settings, at model.Position) error {
	server, err := newRouter(s)
	if err != nil {
		return err
	}
	server.host().attempts = 1
	return server.probe(ctx, pointAt(at.X, at.Y))
}
