// Package travel finds the legs of a day: in the day's own matrix or its
// depot's [Table], else from OSRM, else by a straight-line estimate. The
// estimate is only for a day that has none of the others; it never stands in
// for one that fails.
package travel

import (
	"context"
	"slices"
	"time"

	"github.com/tripd/tripd/model"
)

// Settings say where legs come from. Zero fields take their defaults.
type Settings struct {
	// OSRMURL is the server's root, or empty for no OSRM. Its credentials and
	// its query go with every request, and into no error.
	OSRMURL string
	Profile string
	// Timeout covers one request. Backoff is the wait before its first retry.
	Timeout, Backoff time.Duration
	// MaxSnap is how many metres a place may lie from the nearest road.
	MaxSnap  float64
	Estimate model.Estimate
}

const defaultMaxSnap = 1000

// Resolver finds legs. It is safe for concurrent use if its Cache is.
type Resolver struct {
	Settings
	// Cache may be nil.
	Cache Cache
}

// Day is a spec whose legs are settled. It is plain data, fit for encoding/gob.
type Day struct {
	// Spec has a Travel, unless Estimate applies.
	Spec     *model.Spec
	Estimate model.Estimate
	Warnings []string
}

// Problem converts the day to integers.
func (d *Day) Problem() (*model.Problem, error) {
	p, err := d.Spec.ProblemWith(d.Estimate)
	if err != nil {
		return nil, err
	}
	p.Warnings = append(p.Warnings, d.Warnings...)
	return p, nil
}

// Problem is [Resolver.Resolve], and then [Day.Problem].
func (r *Resolver) Problem(ctx context.Context, spec *model.Spec, table *Table) (*model.Problem, error) {
	day, err := r.Resolve(ctx, spec, table)
	if err != nil {
		return nil, err
	}
	return day.Problem()
}

// Resolve settles the legs of spec, which it does not change. table is nil
// unless the depot has travel rows.
//
// An order that is far from every road is rejected, and the day can still be
// planned. A fault in what the user supplied is a [model.InputError]; any other
// error is worth another try later.
func (r *Resolver) Resolve(ctx context.Context, spec *model.Spec, table *Table) (*Day, error) {
	if spec.Travel != nil || (table == nil && r.OSRMURL == "") {
		return &Day{Spec: spec, Estimate: r.Estimate}, nil
	}
	copied := *spec
	copied.Orders = slices.Clone(spec.Orders)
	m, err := newMatrix(&copied, table)
	if err != nil {
		return nil, err
	}
	if r.OSRMURL != "" {
		if err := r.complete(ctx, m); err != nil {
			return nil, err
		}
	}
	copied.Travel = m.travel
	return &Day{Spec: &copied, Warnings: m.warnings()}, nil
}

// Probe asks OSRM for the smallest table there is, about the given place, to
// see whether the settings lead to a working table service. It does not retry.
func Probe(ctx context.Context, s Settings, at model.Position) error {
	server, err := newOSRM(s)
	if err != nil {
		return err
	}
	return server.probe(ctx, pointAt(at.X, at.Y))
}
