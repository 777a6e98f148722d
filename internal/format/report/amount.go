package report

import (
	"strings"

	"github.com/tripd/tripd/internal/text/spelling"
	"github.com/tripd/tripd/model"
)

// Amount is a load in its user's unit. Capacity is 0 where none applies.
type Amount struct {
	Unit           string
	Load, Capacity float64
}

// String gives "12.5 kg", or "120 of 400 kg" where there is a capacity.
func (a Amount) String() string {
	if a.Capacity > 0 {
		return Number(a.Load) + " of " + spelling.Amount(Number(a.Capacity), a.Unit)
	}
	return spelling.Amount(Number(a.Load), a.Unit)
}

// Amounts lists amounts in a line.
func Amounts(amounts []Amount) string {
	parts := make([]string, len(amounts))
	for i, amount := range amounts {
		parts[i] = amount.String()
	}
	return strings.Join(parts, ", ")
}

// Demand returns what an order needs, leaving out the units of which it needs none.
func (r *Report) Demand(order *model.Order) []Amount {
	return r.loads([]Stop{{Order: order}}, demand, nil)
}

// Pickup is Demand for what is collected.
func (r *Report) Pickup(order *model.Order) []Amount {
	return r.loads([]Stop{{Order: order}}, pickup, nil)
}

func demand(o *model.Order) []model.Load { return o.Demand }
func pickup(o *model.Order) []model.Load { return o.Pickup }

func (r *Report) loads(stops []Stop, of func(*model.Order) []model.Load, capacity []model.Load) []Amount {
	var amounts []Amount
	for u, unit := range r.Problem.Units.Loads {
		var total model.Load
		for _, stop := range stops {
			total += entry(of(stop.Order), u)
		}
		if scale := float64(unit.Scale); total > 0 {
			amounts = append(amounts, Amount{unit.Name, float64(total) / scale, float64(entry(capacity, u)) / scale})
		}
	}
	return amounts
}

// entry allows for orders and vehicles that are known by their ids alone.
func entry(loads []model.Load, unit int) model.Load {
	if unit < len(loads) {
		return loads[unit]
	}
	return 0
}
