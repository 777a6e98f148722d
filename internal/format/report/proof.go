package report

import (
	"math"
	"strings"

	"github.com/tripd/tripd/model"
)

// Proof says in one sentence what is proven about the plan's cost. [Report.Extra] speaks
// of the orders that it leaves out.
func (r *Report) Proof() string {
	saving, bounded := r.saving()
	switch plan := r.Plan; {
	case plan.Status == model.Optimal && r.paidForCalm():
		return "No better plan exists."
	case plan.Status == model.Optimal || bounded && saving == 0:
		return "No cheaper plan exists" + r.ifOrdersAreLeft(" that serves as much") + "."
	case plan.Status == model.Infeasible:
		return "No plan can serve every order."
	case plan.Status == model.Unknown:
		return "Time ran out before a plan was found that serves every order."
	case !bounded:
		return "This is the best plan found; a better one may exist."
	case r.Rough():
		return "This is the best plan found. Only a rough bound is known, which says little about what could be saved."
	default:
		return "At most " + Percent(saving) + " could still be saved" + r.ifOrdersAreLeft(" without serving less") + "."
	}
}

// Bound states the lower bound.
func (r *Report) Bound() string {
	if r.Plan.LowerBound == nil {
		return "No lower bound on the cost is known."
	}
	return "No plan" + r.ifOrdersAreLeft(" that serves as much") + " costs less than " + Money(*r.Plan.LowerBound) + "."
}

// ifOrdersAreLeft qualifies a claim about cost: leaving out more would of course be cheaper.
func (r *Report) ifOrdersAreLeft(words string) string {
	if len(r.Unassigned) == 0 {
		return ""
	}
	return words
}

// saving is the most of the cost, as a share, that a plan which serves as much could save.
// The lower bound proves that even where there is no gap, because more might be served.
func (r *Report) saving() (share float64, bounded bool) {
	switch plan := r.Plan; {
	case plan.Gap != nil:
		return *plan.Gap, true
	case plan.LowerBound != nil && len(r.Unassigned) > 0 && plan.Cost > 0:
		return max(0, 1-*plan.LowerBound/plan.Cost), true
	}
	return 0, false
}

// roughGap is the gap above which the bound is far likelier to be weak than the plan.
const roughGap = 0.1

// IsRough reports whether a gap is too wide to be read as a saving.
func IsRough(gap float64) bool { return gap > roughGap }

// Rough reports whether the plan's lower bound is rough.
func (r *Report) Rough() bool {
	saving, _ := r.saving()
	return IsRough(saving)
}

// Scope says which plans the proofs speak of. It is empty if that is all of
// them, or if nothing is proven.
func (r *Report) Scope() string {
	if _, bounded := r.saving(); !bounded && r.Plan.Status != model.Optimal && r.Extra() == "" {
		return ""
	}
	var sentences []string
	if _, replanned := r.Present(); replanned {
		sentences = append(sentences, "Trips that had begun are taken as they are.")
	}
	if r.Plan.Status == model.Optimal && r.paidForCalm() {
		sentences = append(sentences, "A cheaper plan would have to move or drop orders that were already planned.")
	}
	return strings.Join(sentences, " ")
}

// paidForCalm reports whether an optimal plan may cost more than the least. A
// replan does so to leave planned orders where they are, and then its bound
// falls short of its cost.
func (r *Report) paidForCalm() bool {
	const noise = 1e-9
	_, replanned := r.Present()
	if bound := r.Plan.LowerBound; bound != nil {
		return *bound < r.Plan.Cost*(1-noise)
	}
	return replanned || r.Plan.Changes != nil
}

// Percent writes a gap rounded up, so that "at most" stays true.
func Percent(gap float64) string {
	steps := 10.0
	if gap < 0.001 {
		steps = 100
	}
	const noise = 1e-9 // 0.008 is not quite that in binary, and must not become 0.9%
	return Number(max(0, math.Ceil(gap*100*steps-noise))/steps) + "%"
}
