package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// The [Estimate] of town traffic that applies unless another is set.
const (
	DefaultSpeed  = 30.0
	DefaultDetour = 1.3
)

const earthRadius = 6_371_008.8 // metres, the mean

// Estimate guesses legs from coordinates. A zero field takes its default.
type Estimate struct {
	// Speed is in kilometres an hour.
	Speed float64
	// Detour is the length of a road over that of the straight line.
	Detour float64
}

func (e Estimate) place(s *Spec, p *Problem) (Distance, error) {
	var f fields
	speed := f.within("speed", cmp.Or(e.Speed, DefaultSpeed), 0.1, 10_000)
	detour := f.within("detour", cmp.Or(e.Detour, DefaultDetour), 1, 100)
	if f.fault != nil {
		return 0, f.fault
	}
	unplaced := &InputError{Field: "lat and lon", Cause: "are required where there is no travel matrix"}
	if p.Depot.Position == nil {
		f.fault = unplaced
		return 0, f.err("depot", s.Depot.ID)
	}
	g := &globe{diameter: 2 * earthRadius * detour, secondsPerMetre: 3.6 / speed}
	places := map[spot]Place{}
	p.Depot.Place = g.add(places, spot{at: *p.Depot.Position}, *p.Depot.Position)
	var farthest Distance
	for i := range p.Bases {
		base := &p.Bases[i]
		if base.Position == nil {
			f.fault = unplaced
			return 0, f.err("base", base.ID)
		}
		base.Place = g.add(places, spot{at: *base.Position}, *base.Position)
		farthest = max(farthest, g.Leg(p.Depot.Place, base.Place).Distance)
	}
	// Only setup asks whether two orders are at one place, and then a location decides.
	byLocation := slices.ContainsFunc(p.Orders, func(o Order) bool { return o.Setup > 0 })
	for i := range p.Orders {
		o := &p.Orders[i]
		if o.Position == nil {
			o.reject(unplaced)
			continue
		}
		key := spot{at: *o.Position}
		if name := s.Orders[i].Location; byLocation && name != "" {
			key = spot{location: name}
		}
		o.Place = g.add(places, key, *o.Position)
		farthest = max(farthest, g.Leg(p.Depot.Place, o.Place).Distance)
	}
	p.Travel, p.Units.DistanceScale = g, 1
	p.Warnings = append(p.Warnings, fmt.Sprintf(
		"travel is a straight-line estimate, not roads: %g times the direct distance, at %g km/h", detour, speed))
	return 2 * farthest, nil
}

// spot tells places apart, by a location or else by coordinates.
type spot struct {
	location string
	at       Position
}

// globe is a [Travel] that computes great-circle legs on demand. It rounds them
// up, which keeps the triangle inequality.
type globe struct {
	// points lie on a sphere of diameter 1, so a chord is the sine of half its angle.
	points          [][3]float64
	diameter        float64
	secondsPerMetre float64
}

func (g *globe) add(places map[spot]Place, key spot, at Position) Place {
	place, known := places[key]
	if !known {
		place = Place(len(g.points))
		places[key] = place
		sinLat, cosLat := math.Sincos(at.Y * math.Pi / 180)
		sinLon, cosLon := math.Sincos(at.X * math.Pi / 180)
		g.points = append(g.points, [3]float64{cosLat * cosLon / 2, cosLat * sinLon / 2, sinLat / 2})
	}
	return place
}

func (g *globe) Leg(from, to Place) Leg {
	a, b := &g.points[from], &g.points[to]
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	square := x*x + y*y + z*z
	arc := math.Sqrt(square)
	// Up to 400 km, three terms of the arcsine's series are right to a millimetre.
	if square < 1e-3 {
		arc *= 1 + square*(1.0/6+square*(3.0/40))
	} else {
		arc = math.Asin(min(arc, 1))
	}
	metres := math.Ceil(arc * g.diameter)
	return Leg{Duration: Time(math.Ceil(metres*g.secondsPerMetre - 1e-9)), Distance: Distance(metres)}
}
