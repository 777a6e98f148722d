package pricing

import "github.com/tripd/tripd/model"

// grid cuts a shift into equal cells, and bounds the price of a stretch of time of which
// only the cell of one end is known.
type grid struct {
	open, width model.Time
	cells       int
	perTick     float64
	// price holds Ψ at the start of each cell, and slope its least slope within. Both go on
	// a little past the shift.
	price, slope []float64
}

func newGrid(t *tariff, shift model.Window, width model.Time) grid {
	g := grid{open: shift.Open, width: width, perTick: 1 / float64(width), cells: int((shift.Close-shift.Open)/width) + 1}
	for cell := range g.cells + 2 {
		g.price = append(g.price, t.at(g.start(cell)))
		g.slope = append(g.slope, t.leastSlope(model.Window{Open: g.start(cell), Close: g.start(cell + 1)}))
	}
	return g
}

func (g *grid) cell(t model.Time) int { return g.whole(t - g.open) }

// whole divides a duration by the width. Half a tick keeps round-off from changing the result.
func (g *grid) whole(duration model.Time) int { return int((float64(duration) + 0.5) * g.perTick) }

func (g *grid) start(cell int) model.Time { return g.open + model.Time(cell)*g.width }

// span is a duration as whole cells, and the ticks that are left beside all but one of those.
type span struct {
	cells int
	rest  float64
}

func (g *grid) span(duration model.Time) span {
	cells := g.whole(duration)
	return span{cells, float64(duration - model.Time(max(0, cells-1))*g.width)}
}

// after bounds the price of a stretch that begins in the cell. All but one of its span's
// cells lie in it for certain, and the rest falls into the cells at their two ends.
func (g *grid) after(cell int, s span) float64 {
	end := cell + s.cells
	return g.price[max(end, cell+1)] - g.price[cell+1] + s.rest*min(g.slope[cell], g.slope[end], g.slope[end+1])
}

// before is like after, for a stretch that ends in the cell and begins within the shift.
func (g *grid) before(cell int, s span) float64 {
	begin := max(0, cell-s.cells)
	return g.price[cell] - g.price[min(begin+1, cell)] + s.rest*min(g.slope[cell], g.slope[begin], g.slope[max(0, begin-1)])
}
