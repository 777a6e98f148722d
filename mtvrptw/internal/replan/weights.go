package replan

import (
	"github.com/tripd/tripd/internal/text/decimal"
	"github.com/tripd/tripd/model"
)

// Weights relates the open problem's priorities to the day's. Its zero value says that
// they are the same.
type Weights struct {
	// A step of the day's priority weighs perStep, which is more than all promises together.
	step, perStep model.Priority
}

// reweighed reports whether the open problem ranks plans more finely than the day does.
func (w Weights) reweighed() bool { return w.perStep > 0 }

// Priority returns the day's priority of a set of orders, given their weight. The promises
// among them are the division's remainder. It never falls as the weight rises, so it also
// turns a lower bound on the weight left out into one on the priority left out.
func (w Weights) Priority(weight model.Priority) model.Priority {
	if !w.reweighed() {
		return weight
	}
	return weight / w.perStep * w.step
}

// favour folds "fewest promised orders dropped" into the priorities: each step of
// priority outweighs all promises together, and each promise weighs one.
func (o *Open) favour() {
	orders := o.Problem.Orders
	var promises, step model.Priority
	var live []int
	for i := range orders {
		if orders[i].Rejected != nil {
			continue
		}
		live, step = append(live, i), decimal.GCD(step, orders[i].Priority)
		if o.promises[i].made {
			promises++
		}
	}
	alike := int(promises) == len(live)
	for _, i := range live {
		alike = alike && orders[i].Priority == step
	}
	if promises == 0 || alike {
		return
	}
	o.Weights = Weights{step: step, perStep: promises + 1}
	for _, i := range live {
		orders[i].Priority = orders[i].Priority / step * o.Weights.perStep
		if o.promises[i].made {
			orders[i].Priority++
		}
	}
}
