package model

// The size of the largest problem. Input past a limit is refused.
const (
	MaxOrders    = 20_000
	MaxVehicles  = 5_000
	MaxLoadUnits = 64
	// MaxWindows is the most windows of one order.
	MaxWindows = 100
	MaxBases   = 100
	// MaxBreaks is the most breaks of one vehicle.
	MaxBreaks = 8
	// MaxTraffic is the most periods of traffic.
	MaxTraffic = 200
	// MaxText is the most characters of an address, a phone, a note or a driver.
	MaxText = 2_000
)

// The largest values. They keep every sum over a plan far from overflow.
const (
	maxSeconds  = 1e10
	maxMetres   = 1e10
	maxAmount   = 1e12
	maxPrice    = 1e9
	maxPriority = 1_000_000_000
	maxOpenDays = 31
	// maxDayMetres is more than any plan drives.
	maxDayMetres = 2 * MaxOrders * maxMetres
	// A speed factor is from 1/maxSpeedFactor to maxSpeedFactor.
	maxSpeedFactor = 100.0
)

// Limit is an optional upper limit, which may be 0. Its zero value is no limit.
type Limit[T ~int | ~int64] struct {
	Max T
	Set bool
}

// AtMost returns the limit that allows most and no more.
func AtMost[T ~int | ~int64](most T) Limit[T] { return Limit[T]{Max: most, Set: true} }

// Allows reports whether x is within the limit.
func (l Limit[T]) Allows(x T) bool { return !l.Set || x <= l.Max }

// Or returns the limit, or none if it is not set.
func (l Limit[T]) Or(none T) T {
	if l.Set {
		return l.Max
	}
	return none
}
