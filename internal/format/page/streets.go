package page

import (
	"fmt"
	"math"
	"strings"
)

// Streets is what a served map can show beyond straight lines. With the zero value
// the page loads nothing from elsewhere.
type Streets struct {
	// Roads is set if the server has a router to ask for [Ways].
	Roads bool
	// Tiles is the address of a tile, with {z}, {x} and {y} in its path or its query.
	Tiles, Attribution string
}

// Policy is the package's [Policy], with images from the tiles' host allowed.
func (s Streets) Policy() string {
	scheme, rest, tiled := strings.Cut(s.Tiles, "://")
	if !tiled {
		return Policy()
	}
	host, _, _ := strings.Cut(rest, "/")
	return strings.Replace(Policy(), "img-src ", "img-src "+scheme+"://"+host+" ", 1)
}

// Streets has none for a file that stands alone, or a day that is not on the Earth.
func (p *planView) Streets() Streets {
	if p.History == nil || p.Problem.Units.Zone == nil {
		return Streets{}
	}
	return p.History.Streets
}

// World places the square that the tiles divide: its left, its top and its side.
func (c *chart) World() string {
	side := 360 * c.kmPerDegree() * c.scale
	origin := c.At(&c.origin)
	return fmt.Sprint(origin.X-side*(180+c.origin.X)/360, origin.Y-side*(180-mercator(c.origin.Y))/360, side)
}

// kmPerDegree is the length of a degree of longitude at the origin.
func (c *chart) kmPerDegree() float64 { return 111.195 * math.Cos(c.origin.Y*math.Pi/180) }

// mercator stretches a latitude as tiles do, into degrees of longitude.
func mercator(lat float64) float64 {
	const nearPole = 89.9
	return math.Asinh(math.Tan(max(-nearPole, min(lat, nearPole))*math.Pi/180)) * 180 / math.Pi
}
