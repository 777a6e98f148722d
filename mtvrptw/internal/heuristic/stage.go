package heuristic

import "math"

// A stage is the part of a budget that one cooling takes.
type stage struct {
	from, until float64
	// shared lets the runs of other threads take part.
	shared bool
	// heat scales the first temperature.
	heat     float64
	staffing staffing
	// collecting pools its trips, and recombining has them recombined after it.
	collecting, recombining bool
}

// A staffing says which vehicles a cooling may use.
type staffing int

const (
	// anyFleet leaves that to the cooling.
	anyFleet staffing = iota
	// inTurn takes the ways to begin a short cooling in turn.
	inTurn
	// closeFleet is a suggested one, the best plan's or one close to that.
	closeFleet
	// sameFleet is the best plan's.
	sameFleet
)

// nextStage shares out what is left of the budget. On a small day each thread anneals many
// times on its own. On a large one all threads share one long cooling, and then, if vehicles
// have a price, some gentle ones that try other fleets.
func (s *Search) nextStage(p *pace, round int) stage {
	orders := float64(len(s.problem.servable))
	rounds := math.Floor(p.expected() / max(shortestRound, fullEffort*orders, roundFactor*orders*orders))
	tries := s.problem.choosesFleet && p.expected() >= trialsNeed*orders && !s.worker.plan.crowded()
	st := stage{from: p.spent(), until: 1, heat: 1, shared: rounds < fewestRounds || tries && rounds < fewestRoundsWithTrials && orders > smallDay}
	if !st.shared || p.iterations > 0 {
		st.staffing = inTurn
	}
	st.collecting, st.recombining = st.staffing == inTurn || tries, !st.shared
	trial := min(max(trialEffort*orders/p.expected(), shortestTrial), longestTrial)
	switch {
	case !st.shared:
		st.until = min(1, st.from+1/rounds)
		if round > gentleRun && round%(2*gentleRun) < gentleRun {
			st.heat = gentleHeat
		}
	case round == 1 && warmUp*p.expected() > max(leastWarmUpEffort*orders, leastWarmUp):
		st.until = st.from + warmUp
	case !tries:
	case st.from+trial < trialsFrom:
		st.until = trialsFrom
	case st.from+trial/2 < trialsUntil:
		st.until, st.heat, st.staffing = st.from+trial, gentleHeat, closeFleet
		st.recombining = st.until+trial/2 >= trialsUntil
	default:
		st.heat, st.staffing = lastHeat, sameFleet
	}
	return st
}
