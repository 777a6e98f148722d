package osrmtest

import (
	"encoding/json"
	"math"
	"net/http"

	"github.com/twpayne/go-polyline"
)

type (
	step struct {
		Geometry string `json:"geometry"`
	}
	leg struct {
		Steps []step `json:"steps"`
	}
	route struct {
		Legs []leg `json:"legs"`
	}
)

// route drives each leg east or west, and then north or south. As in OSRM, a step
// begins where the one before ended, and the last has no length.
func (s *Server) route(w http.ResponseWriter, points []Point, query map[string]string) {
	if len(points) < 2 || query["steps"] != "true" || query["geometries"] != "polyline6" {
		Refuse(w, "InvalidOptions", "Invalid coordinates or options")
		return
	}
	if s.refuseOffRoad(w, points) {
		return
	}
	between := func(a, b Point) step {
		return step{string(polyline.Codec{Dim: 2, Scale: 1e6}.EncodeCoords(nil, [][]float64{{a.Lat, a.Lon}, {b.Lat, b.Lon}}))}
	}
	var legs []leg
	for i, to := range points[1:] {
		if seconds, _ := s.world.Leg(points[i], to); math.IsNaN(seconds) {
			Refuse(w, "NoRoute", "Impossible route between points")
			return
		}
		corner := Point{to.Lon, points[i].Lat}
		legs = append(legs, leg{[]step{between(points[i], corner), between(corner, to), between(to, to)}})
	}
	_ = json.NewEncoder(w).Encode(struct {
		Code   string  `json:"code"`
		Routes []route `json:"routes"`
	}{"Ok", []route{{legs}}})
}
