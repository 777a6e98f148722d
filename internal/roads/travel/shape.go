package travel

import (
	"encoding/binary"
	"errors"
	"time"

	"github.com/twpayne/go-polyline"

	"github.com/tripd/tripd/model"
)

// shape is the points along a leg. It is empty for a leg that has no road.
type shape []point

// polyline6 is how both routers write a shape. Latitude comes first.
var polyline6 = polyline.Codec{Dim: 2, Scale: microdegrees}

var errNotARoute = passingError{errors.New("its reply is not the route that was asked for")}

// decodeShape joins the parts of a leg.
func decodeShape(parts ...string) (s shape, _ error) {
	for _, part := range parts {
		coordinates, _, err := polyline6.DecodeCoords([]byte(part))
		if err != nil {
			return nil, errNotARoute
		}
		for _, c := range coordinates {
			if p := pointAt(c[1], c[0]); len(s) == 0 || p != s[len(s)-1] {
				s = append(s, p)
			}
		}
	}
	return s, nil
}

func (s shape) positions() (all []model.Position) {
	for _, p := range s {
		all = append(all, p.position())
	}
	return all
}

// encodeCached writes a cache's entry: when the shape was given, and its polyline.
func (s shape) encodeCached(given time.Time) []byte {
	var coordinates [][]float64
	for _, at := range s.positions() {
		coordinates = append(coordinates, []float64{at.Y, at.X})
	}
	return polyline6.EncodeCoords(binary.LittleEndian.AppendUint64(nil, uint64(given.Unix())), coordinates)
}

// decodeCachedShape reports false for an entry that is absent, broken or too old to believe.
func decodeCachedShape(data []byte) (shape, bool) {
	const timeSize = 8
	if len(data) < timeSize {
		return nil, false
	}
	age := time.Since(time.Unix(int64(binary.LittleEndian.Uint64(data)), 0))
	if len(data) == timeSize {
		return nil, age <= offRoadLife
	}
	s, err := decodeShape(string(data[timeSize:]))
	return s, err == nil && age <= CacheLife
}
