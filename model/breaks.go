package model

// Break is an unbroken rest that a driver is due. It may fall anywhere but during
// loading, a service or another break, so also in the middle of a leg.
type Break struct {
	Duration Time
	// Start holds the earliest and the latest start.
	Start Window
	// Worked makes Start count from the working day's first load start.
	Worked bool
}

// Starts returns when the break may start on a working day that begins at first.
func (b Break) Starts(first Time) Window {
	if b.Worked {
		return Window{Open: first + b.Start.Open, Close: first + b.Start.Close}
	}
	return b.Start
}

// Owed reports whether a working day from first to last must hold the break. It
// need not if it ends by the latest start, or begins when the earliest such break
// would be over.
func (b Break) Owed(first, last Time) bool {
	starts := b.Starts(first)
	return last > starts.Close && first < starts.Open+b.Duration
}
