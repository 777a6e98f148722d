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
	departures, memo := s.course.vehicleType.Shift, s.course.memo
	for level := s.affordable(int(memo.level.Load())); ; level++ {
		began := s.work
		if level > 0 {
			if err := s.tabulate(ctx, details[level-1]); err != nil {
				return false, err
			}
		}
		tables, finer := s.work-began, level < len(details) && s.affords(details[level])
		if s.mostWork = s.work + max(pathsPerTable*tables, freeWork); !finer && math.IsInf(tolerance, 1) {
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
		if !math.IsInf(tolerance, 1) {
			if err := s.run(ctx, departures, beamWidth[Exact]); err != nil || s.found.least < -tolerance {
				return false, err
			}
			if !finer {
				err = s.run(ctx, departures, math.MaxInt)
			}
		}
		if !finer {
			return err == nil, err
		}
	}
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
	// loose says that a family's bounds were far below the other's.
	loose [families]atomic.Bool
	// completions are those of a surveyor's last proof.
	completions completions
}

func (m *memo) bounds(f family) bool { return !m.loose[f].Load() }

func (m *memo) judge(least [families]float64) {
	m.loose[byDeparture].Store(least[byDeparture] < looseRatio*least[byRoom])
	m.loose[byRoom].Store(least[byRoom] < looseRatio*least[byDeparture])
}
