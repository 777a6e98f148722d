package pricing

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// ways holds the least that a vehicle type spends between any two nodes, over the allowed
// arcs. On a metric matrix with no branching, that is the direct leg.
type ways struct {
	in          *instance.Instance
	vehicleType *instance.VehicleType
	// lag is the time from the start of one service to the arrival at the other, and
	// price the weighted cost of the drive.
	lag   [][]model.Time
	price [][]float64
	// rate is the most that any arc costs for each tick that it takes.
	rate float64
}

func (m *MILP) newWays(weight float64, vehicleType *instance.VehicleType) *ways {
	n := m.in.Nodes()
	w := &ways{in: m.in, vehicleType: vehicleType}
	for from := range n {
		lag, price := slices.Repeat([]model.Time{model.Unlimited}, int(n)), slices.Repeat([]float64{math.Inf(1)}, int(n))
		for to := range n {
			leg := vehicleType.Roads.Leg(from, to)
			if from == to || !leg.Drivable() || !m.allowsArc(from, to) {
				continue
			}
			lag[to], price[to] = vehicleType.Roads.Lag(from, to), weight*float64(vehicleType.TripCost(nil, leg.Distance, 0))
			if price[to] > 0 {
				w.rate = max(w.rate, price[to]/float64(lag[to]))
			}
		}
		w.lag, w.price = append(w.lag, lag), append(w.price, price)
	}
	// Floyd and Warshall's algorithm, but no trip passes through the depot.
	for via := instance.Node(1); via < n; via++ {
		for from := range n {
			for to := range n {
				w.lag[from][to] = min(w.lag[from][to], w.lag[from][via]+w.lag[via][to])
				w.price[from][to] = min(w.price[from][to], w.price[from][via]+w.price[via][to])
			}
		}
	}
	return w
}

// window is when the vehicle type could start an order's service.
func (w *ways) window(order instance.Node) model.Window {
	own := w.in.Orders[order].Windows[0]
	return model.Window{
		Open:  max(own.Open, w.vehicleType.Shift.Open+w.vehicleType.Roads.Setup+w.lag[instance.Depot][order]),
		Close: min(own.Close, w.vehicleType.Shift.Close-w.lag[order][instance.Depot]),
	}
}

// fits reports false only if no route visits the stops in this order.
func (w *ways) fits(stops ...instance.Node) bool {
	at, head := instance.Depot, segment.Departure(w.vehicleType.Shift.Open, w.vehicleType.Shift.Close)
	for _, stop := range stops {
		window := w.window(stop)
		longer, ok := head.Then(w.lag[at][stop], window)
		if !ok || window.Open > window.Close {
			return false
		}
		at, head = stop, longer
	}
	return w.in.Takes(w.vehicleType, stops)
}

// scaled keeps the model's times near its costs in size, whatever a tick is.
func (w *ways) scaled(span model.Time) float64 {
	const shift = 1000
	return shift * float64(span) / float64(w.vehicleType.Shift.Close-w.vehicleType.Shift.Open+1)
}

// dearestTo bounds what a route has spent on reaching an order by the time it has.
func (w *ways) dearestTo(order instance.Node) float64 {
	return w.rate * float64(w.window(order).Close-w.vehicleType.Shift.Open+1)
}

func (w *ways) cheapestInto(to instance.Node) float64 {
	cheapest := math.Inf(1)
	for from := range w.in.Nodes() {
		if from != to {
			cheapest = min(cheapest, w.price[from][to])
		}
	}
	return cheapest
}
