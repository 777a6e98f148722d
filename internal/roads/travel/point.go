package travel

import (
	"math"
	"strconv"

	"github.com/tripd/tripd/model"
)

// point is a coordinate in millionths of a degree, which is the routers' own precision.
type point struct{ lon, lat int32 }

const microdegrees = 1e6

func pointAt(lon, lat float64) point {
	return point{int32(math.Round(lon * microdegrees)), int32(math.Round(lat * microdegrees))}
}

func (p point) degrees() (lon, lat float64) {
	return float64(p.lon) / microdegrees, float64(p.lat) / microdegrees
}

func (p point) position() model.Position {
	lon, lat := p.degrees()
	return model.Position{X: lon, Y: lat}
}

// String gives the point as OSRM reads it, longitude first.
func (p point) String() string {
	lon, lat := p.degrees()
	return strconv.FormatFloat(lon, 'f', -1, 64) + "," + strconv.FormatFloat(lat, 'f', -1, 64)
}

// metresTo is the straight line on a flat Earth, which is close enough within
// the reach of a delivery.
func (p point) metresTo(q point) float64 {
	const metresPerDegree = 111_195
	lon1, lat1 := p.degrees()
	lon2, lat2 := q.degrees()
	east := math.Remainder(lon2-lon1, 360) * math.Cos((lat1+lat2)/2*math.Pi/180)
	return metresPerDegree * math.Hypot(east, lat2-lat1)
}

// road is a router's answer for one directed leg.
type road struct{ seconds, centimetres int32 }

// The values of a road that are not lengths.
const (
	// noRoad, as seconds, marks a leg that cannot be driven.
	noRoad = -1
	// wanted and unwanted, as seconds, mark a leg that has no answer yet.
	wanted   = -2
	unwanted = -3
	// negativeLength, as centimetres, marks a distance that was given as below zero.
	negativeLength = -1
)

// roadOf reads one cell of a router's two tables. Figures too large to be a
// delivery's (68 years, or half way round the world) mean no road.
func roadOf(seconds, metres *float64) road {
	if seconds == nil || metres == nil || *seconds < 0 || *seconds >= math.MaxInt32 || *metres*100 >= math.MaxInt32 {
		return road{seconds: noRoad}
	}
	if *metres < 0 {
		return road{int32(math.Ceil(*seconds)), negativeLength}
	}
	return road{int32(math.Ceil(*seconds)), int32(math.Round(*metres * 100))}
}
