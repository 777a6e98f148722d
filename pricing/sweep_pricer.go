package pricing

import (
	"context"
	"errors"
	"math"
	"slices"
)

// Sweeps reports whether it prices forward only, with the price of time in its labels.
func (l *Labeller) Sweeps() bool { return l.courses != nil }

// exactCourses returns a course for each vehicle type, if time has a price and they all keep every rule of a trip.
func (l *Labeller) exactCourses() (courses []*course) {
	if !l.graph.TimeHasAPrice() || l.graph.Instant {
		return nil
	}
	for _, p := range l.profiles {
		c := l.newCourse(p, false, false).keeping(l.graph, len(loads{}), func(sum) bool { return true })
		if !c.exact() {
			return nil
		}
		courses = append(courses, c)
	}
	return courses
}

// priceBySweeps is exact whenever that has lately cost little more than beams.
func (l *Labeller) priceBySweeps(ctx context.Context, d *Duals, effort Effort) (Offer, error) {
	if memo := l.courses[0].memo; memo.work[Exact].Load() > 0 && memo.work[Exact].Load() < beamsPerProof*memo.work[effort].Load() {
		effort = Exact
	}
	outcome, err := l.sweep(ctx, d, l.courses, effort, func(s *sweep) (bool, error) {
		defer func() { s.course.memo.work[effort].Store(int64(s.work)) }()
		if effort != Exact {
			return false, s.skim(ctx, s.chance.Uint64()%math.MaxUint16, slicesPerDay)
		}
		return s.prove(ctx, math.Inf(1))
	})
	if err == nil && outcome.Overflowed {
		err = ErrTooManyLabels
	}
	return outcome.Offer, err
}

// Outcome is what the sweeps of all vehicle types have found.
type Outcome struct {
	Offer
	// Overflowed says that one of them needed too many labels.
	Overflowed bool
}

// sweep searches each course, on the free threads. A search reports whether it was exact.
func (l *Labeller) sweep(ctx context.Context, d *Duals, courses []*course, effort Effort, search func(*sweep) (bool, error)) (Outcome, error) {
	if d.needsPool() || len(d.subsetRows) > MostSubsetRows {
		return Outcome{}, errUnpriced
	}
	courses = slices.DeleteFunc(slices.Clone(courses), func(c *course) bool { return d.types[c.profile.id].excluded })
	trips, sums, exact, faults := make([][]candidate, len(courses)), make([]float64, len(courses)), make([]bool, len(courses)), make([]error, len(courses))
	atOnce := min(len(courses), 1+l.crew.Free())
	l.crew.Split(len(courses), func(i int) {
		s := l.newPass(courses[i].profile, d, effort).newSweep(courses[i])
		defer s.release()
		s.pass.mostLabels, s.mostCells = s.pass.mostLabels/atOnce, s.mostCells/min(len(courses), mostKeptTables)
		if faults[i] = s.listSteps(ctx); faults[i] == nil {
			exact[i], faults[i] = search(s)
			trips[i], sums[i] = s.found.trips, s.sum()
		}
	})
	outcome := Outcome{Offer: offerBest(slices.Concat(trips...), max(fewestOffered, sweptPerOrder*len(d.Orders)), effort == Exact && !slices.Contains(exact, false))}
	for i, fault := range faults {
		if errors.Is(fault, ErrTooManyLabels) {
			outcome.Overflowed = true
		} else if fault != nil {
			return Outcome{}, fault
		}
		if outcome.Proven {
			outcome.Sum += sums[i]
		}
	}
	return outcome, ctx.Err()
}
