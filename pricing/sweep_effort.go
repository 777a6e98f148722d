package pricing

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/tripd/tripd/model"
)

// skim runs a beam for each of some slices of the departures. Paths that depart far apart pay
// such different prices for time that they would only crowd one another out.
func (s *sweep) skim(ctx context.Context, turn uint64, slices int) error {
	departures := s.course.vehicleType.Shift
	if !s.pass.timed {
		return s.run(ctx, departures, beamWidth[s.pass.effort]*slices)
	}
	busy := s.course.busy
	length := float64(busy.Close - busy.Open)
	for i := range slices {
		// The golden ratio spreads any number of turns evenly.
		_, share := math.Modf(float64(turn)*math.Phi + float64(i)/float64(slices))
		middle, half := busy.Open+model.Time(share*length), model.Time(length/slicesPerDay/2)
		if err := s.run(ctx, model.Window{Open: middle - half, Close: middle + half}, beamWidth[s.pass.effort]); err != nil {
			return err
		}
	}
	return nil
}

// prove finds the least reduced cost, and reports whether it did. Finer completions take
// longer and leave fewer paths, so it turns to them once the paths have taken a few times as
// long as the present ones did. Before that a beam follows those, and if it finds a reduced
// cost below -tolerance, the proof is given up.
func (s *sweep) prove(ctx context.Context, tolerance float64) (bool, error) {
	departures, memo, patient := s.course.vehicleType.Shift, s.course.memo, math.IsInf(tolerance, 1)
	if err := s.chooseFamily(ctx); err != nil {
		return false, err
	}
	for level, judgedBefore := s.affordable(int(memo.level.Load())), memo.judged(); ; {
		began := s.work
		if err := s.tabulate(ctx, level); err != nil {
			return false, err
		}
		tables, last := s.work-began, s.affordable(level+1) <= level
		if s.mostWork = s.work + max(pathsPerTable*tables, freeWork); last && patient {
			s.mostWork = math.MaxInt
		}
		err := s.run(ctx, departures, math.MaxInt)
		memo.level.Store(int32(level))
		if s.mostWork = math.MaxInt; !errors.Is(err, ErrTooManyLabels) {
			if s.work-began-tables < tables/tablesPerPath && !s.course.actual {
				memo.level.Store(int32(level - 1))
			}
			return err == nil, err
		}
		if !patient {
			if err := s.run(ctx, departures, beamWidth[Exact]); err != nil || s.found.least < -tolerance {
				return false, err
			}
		}
		switch {
		case judgedBefore && s.reopen(level):
			judgedBefore = false
		case !last:
			level++
		case patient:
			return false, err
		default:
			err = s.run(ctx, departures, math.MaxInt)
			return err == nil, err
		}
	}
}

// chooseFamily judges the families one at a time, on a day that cannot afford both at once.
func (s *sweep) chooseFamily(ctx context.Context) error {
	memo := s.course.memo
	if rides, loads := s.families(); !rides || !loads || s.affordable(judgedLevel) == judgedLevel {
		return nil
	}
	least := [families]float64{math.Inf(-1), math.Inf(-1)}
	for f, other := range [families]family{byRoom, byDeparture} {
		memo.loose.Store(int32(other))
		if level := s.affordable(judgedLevel); level > 0 {
			if err := s.tabulate(ctx, level); err != nil {
				return err
			}
			least[f] = s.outlooks()[f]
		}
	}
	loose := byRoom
	if least[byDeparture] < least[byRoom] {
		loose = byDeparture
	}
	memo.loose.Store(int32(loose))
	memo.certain.Store(true)
	return nil
}

// reopen brings back a family of tables that was judged under other duals, if that is affordable
// and the judgement was close.
func (s *sweep) reopen(level int) bool {
	memo := s.course.memo
	loose := memo.loose.Load()
	if memo.certain.Load() {
		return false
	}
	if memo.loose.Store(int32(families)); s.affordable(level) < level {
		memo.loose.Store(loose)
	}
	return !memo.judged()
}

// affordable returns the finest level of detail, up to the one wanted, that the day's size allows.
func (s *sweep) affordable(wanted int) int {
	level := min(wanted, len(details))
	for level > 0 && !s.affords(details[level-1]) {
		level--
	}
	return level
}

// family is a kind of completion table.
type family int

const (
	byDeparture family = iota
	byRoom
	families
)

// memo is what the sweeps of a course have learnt of it. It changes only their speed.
type memo struct {
	// level is the detail to begin with, counted from 1.
	level atomic.Int32
	// loose is the family whose bounds were well below the other's, or families if neither.
	// Certain says that they were far below.
	loose   atomic.Int32
	certain atomic.Bool
	// work holds, by effort, that of the last pricing.
	work [Exact + 1]atomic.Int64
	// completions are those of a surveyor's last proof.
	completions completions
}

func newMemo(level int32) *memo {
	m := new(memo)
	m.level.Store(level)
	m.loose.Store(int32(families))
	return m
}

func (m *memo) judged() bool { return family(m.loose.Load()) != families }

// judge is given each family's least reduced cost of a whole trip.
func (m *memo) judge(least [families]float64) {
	for f, other := range [families]family{byRoom, byDeparture} {
		if least[f] < looseRatio*least[other] {
			m.loose.Store(int32(f))
			m.certain.Store(least[f] < certainRatio*least[other])
		}
	}
}
