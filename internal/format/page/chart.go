package page

import (
	"fmt"
	"math"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// The map's drawing is a square of chartSize units, north up.
const (
	chartSize   = 1000
	chartMargin = 60
	// leastExtent, in the plane's kilometres, keeps some streets around a day at one address.
	leastExtent = 0.1
)

// chart draws positions in Mercator's projection, which street tiles have, at the
// scale that is true at the depot. Without tiles, rings around the depot give the scale.
type chart struct {
	Depot *spot
	Bases []basePin
	Rings []ring
	// Unassigned has the orders left out that lie within the drawing.
	Unassigned []pin

	report *report.Report
	origin model.Position
	// centre is in the plane's kilometres, and scale is drawing units for each.
	centre spot
	scale  float64
}

type spot struct{ X, Y float64 }

// String gives the spot as SVG reads it.
func (s spot) String() string { return fmt.Sprintf("%.1f %.1f", s.X, s.Y) }

func (s spot) distance(to spot) float64 { return math.Hypot(s.X-to.X, s.Y-to.Y) }

type ring struct {
	Radius  float64
	LabelAt spot
	Label   string
}

type pin struct {
	At    spot
	Order *model.Order
}

type basePin struct {
	At spot
	ID string
}

// newChart returns nil if no stop has coordinates.
func newChart(r *report.Report) *chart {
	var served []model.Position
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			for _, stop := range trip.Stops {
				if stop.Order.Position != nil {
					served = append(served, *stop.Order.Position)
				}
			}
		}
	}
	if len(served) == 0 {
		return nil
	}
	c := &chart{report: r, origin: served[0]}
	if depot := r.Problem.Depot.Position; depot != nil {
		c.origin = *depot
	}
	for _, base := range r.Problem.Bases {
		if base.Position != nil {
			served = append(served, *base.Position)
		}
	}
	reach := c.frame(served)
	for _, base := range r.Problem.Bases {
		if at := c.At(base.Position); at != nil {
			c.Bases = append(c.Bases, basePin{*at, base.ID})
		}
	}
	for _, left := range r.Unassigned {
		if at := c.At(left.Order.Position); at != nil && min(at.X, at.Y) > 0 && max(at.X, at.Y) < chartSize {
			c.Unassigned = append(c.Unassigned, pin{*at, left.Order})
		}
	}
	if c.Depot = c.At(r.Problem.Depot.Position); c.Depot != nil && reach > 0 {
		c.addRings(reach)
	}
	return c
}

// frame fits the drawing to the origin, the stops and the unassigned orders near
// them: one order in the sea must not shrink the town to a dot. It returns how
// far the farthest stop is from the origin.
func (c *chart) frame(served []model.Position) (reach float64) {
	var low, high spot
	include := func(s spot) {
		low, high = spot{min(low.X, s.X), min(low.Y, s.Y)}, spot{max(high.X, s.X), max(high.Y, s.Y)}
	}
	for _, at := range served {
		s := c.flatten(at)
		include(s)
		reach = max(reach, s.distance(spot{}))
	}
	for _, left := range c.report.Unassigned {
		if at := left.Order.Position; at != nil {
			if s := c.flatten(*at); s.distance(spot{}) <= 2*reach {
				include(s)
			}
		}
	}
	c.centre = spot{(low.X + high.X) / 2, (low.Y + high.Y) / 2}
	c.scale = (chartSize - 2*chartMargin) / max(high.X-low.X, high.Y-low.Y, leastExtent)
	return reach
}

// flatten gives a position east and north of the origin, in kilometres or a
// benchmark file's unit.
func (c *chart) flatten(at model.Position) spot {
	east, north := at.X-c.origin.X, at.Y-c.origin.Y
	if c.report.Problem.Units.Zone == nil {
		return spot{east, north}
	}
	north = mercator(at.Y) - mercator(c.origin.Y)
	return spot{c.kmPerDegree() * math.Remainder(east, 360), c.kmPerDegree() * north}
}

func (c *chart) addRings(reach float64) {
	unit := " km"
	if c.report.Problem.Units.Zone == nil {
		unit = ""
	}
	step := roundAbove(reach / 4)
	for radius := step; radius < reach+step; radius += step {
		drawn := math.Round(radius * c.scale)
		// Labels run from the depot toward the farthest corner, where there is most room.
		along := drawn / math.Sqrt2
		labelAt := spot{c.Depot.X + math.Copysign(along, chartSize/2-c.Depot.X), c.Depot.Y + math.Copysign(along, chartSize/2-c.Depot.Y)}
		c.Rings = append(c.Rings, ring{drawn, labelAt, fmt.Sprintf("%.6g%s", radius, unit)})
	}
}

// At returns where a position is drawn, or nil for none.
func (c *chart) At(at *model.Position) *spot {
	if at == nil {
		return nil
	}
	s := c.flatten(*at)
	return &spot{chartSize/2 + (s.X-c.centre.X)*c.scale, chartSize/2 - (s.Y-c.centre.Y)*c.scale}
}
