package model

// The size of the largest problem. Input past a limit is refused.
const (
	MaxOrders    = 20_000
	MaxVehicles  = 5_000
	MaxLoadUnits = 64
	// MaxWindows is the most windows of one order.
	MaxWindows = 100
)

// The largest values. They keep every sum over a plan far from overflow.
const (
	maxSeconds  = 1e10
	maxMetres   = 1e10
	maxAmount   = 1e12
	maxPrice    = 1e9
	maxPriority = 1_000_000_000
	maxOpenDays = 31
)
