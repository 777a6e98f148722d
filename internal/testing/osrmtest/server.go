// Package osrmtest runs local table and route services that have OSRM's limits and habits.
package osrmtest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
)

// Point is a coordinate.
type Point struct{ Lon, Lat float64 }

// World says how a [Server] behaves. The zero value is a default OSRM with a
// road at every point.
type World struct {
	// MaxTable is --max-table-size; 100 if zero.
	MaxTable int
	// MaxURL is the length past which the connection is closed; 6,800 if zero.
	MaxURL int
	// Snap gives the metres from a point to its road, or +Inf for NoSegment.
	Snap func(Point) float64
	// Leg replaces the function [Leg]. NaN is sent as null.
	Leg func(from, to Point) (seconds, metres float64)
	// Intercept sees each request first, and reports whether it has answered it.
	Intercept func(http.ResponseWriter, *http.Request) bool
}

// Server is a running OSRM.
type Server struct {
	URL string
	// Down makes it answer 503.
	Down atomic.Bool
	// Requests counts what it was asked, and Cells the legs that it gave.
	Requests, Cells atomic.Int64

	world World
}

// Start serves world on a loopback port until the test ends.
func Start(t testing.TB, world World) *Server {
	t.Helper()
	world.MaxTable, world.MaxURL = cmp.Or(world.MaxTable, 100), cmp.Or(world.MaxURL, 6800)
	if world.Leg == nil {
		world.Leg = Leg
	}
	if world.Snap == nil {
		world.Snap = func(Point) float64 { return 4.5 }
	}
	s := &Server{world: world}
	server := httptest.NewServer(http.HandlerFunc(s.serve))
	t.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

// Leg drives at 10 m/s on a street grid where a degree is 100 km. Going north
// is a tenth longer, so that legs are directed.
func Leg(from, to Point) (seconds, metres float64) {
	north := to.Lat - from.Lat
	metres = math.Round(1e5 * (math.Abs(to.Lon-from.Lon) + max(1.1*north, -north)))
	return metres / 10, metres
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	s.Requests.Add(1)
	switch {
	case s.world.Intercept != nil && s.world.Intercept(w, r):
	case len(r.RequestURI) > s.world.MaxURL:
		panic(http.ErrAbortHandler)
	case s.Down.Load():
		w.WriteHeader(http.StatusServiceUnavailable)
	default:
		s.dispatch(w, r)
	}
}

func (s *Server) dispatch(w http.ResponseWriter, r *http.Request) {
	path := strings.Split(r.URL.Path, "/")
	if len(path) != 5 || (path[1] != "table" && path[1] != "route") || path[2] != "v1" {
		Refuse(w, "InvalidUrl", "URL string malformed")
		return
	}
	// The standard parser drops every parameter that has a semicolon.
	query := map[string]string{}
	for parameter := range strings.SplitSeq(r.URL.RawQuery, "&") {
		name, value, _ := strings.Cut(parameter, "=")
		query[name] = value
	}
	if path[1] == "route" {
		s.route(w, parsePoints(path[4]), query)
	} else {
		s.table(w, parsePoints(path[4]), query)
	}
}

func (s *Server) refuseOffRoad(w http.ResponseWriter, points []Point) bool {
	for i, p := range points {
		if math.IsInf(s.world.Snap(p), 1) {
			Refuse(w, "NoSegment", fmt.Sprint("Could not find a matching segment for coordinate ", i))
			return true
		}
	}
	return false
}

func (s *Server) table(w http.ResponseWriter, points []Point, query map[string]string) {
	sources, destinations := pick(points, query["sources"]), pick(points, query["destinations"])
	if len(points) < 2 || sources == nil || destinations == nil || query["annotations"] != "duration,distance" {
		Refuse(w, "InvalidOptions", "Invalid coordinates or options")
		return
	}
	if len(sources)*len(destinations) > s.world.MaxTable*s.world.MaxTable {
		Refuse(w, "TooBig", "Too many table coordinates")
		return
	}
	if s.refuseOffRoad(w, points) {
		return
	}
	s.Cells.Add(int64(len(sources) * len(destinations)))
	_ = json.NewEncoder(w).Encode(s.answer(sources, destinations))
}

type waypoint struct {
	Distance float64 `json:"distance"`
}

type answer struct {
	Code         string       `json:"code"`
	Durations    [][]*float64 `json:"durations"`
	Distances    [][]*float64 `json:"distances"`
	Sources      []waypoint   `json:"sources"`
	Destinations []waypoint   `json:"destinations"`
}

func (s *Server) answer(sources, destinations []Point) answer {
	a := answer{Code: "Ok"}
	for _, from := range sources {
		var durations, distances []*float64
		for _, to := range destinations {
			seconds, metres := s.world.Leg(from, to)
			durations, distances = append(durations, nullable(seconds)), append(distances, nullable(metres))
		}
		a.Durations, a.Distances = append(a.Durations, durations), append(a.Distances, distances)
		a.Sources = append(a.Sources, waypoint{s.world.Snap(from)})
	}
	for _, to := range destinations {
		a.Destinations = append(a.Destinations, waypoint{s.world.Snap(to)})
	}
	return a
}

func nullable(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}

// Refuse answers with one of OSRM's errors.
func Refuse(w http.ResponseWriter, code, message string) {
	w.WriteHeader(http.StatusBadRequest)
	_ = json.NewEncoder(w).Encode(map[string]string{"code": code, "message": message})
}

// parsePoints returns nil if any coordinate is not one.
func parsePoints(list string) (points []Point) {
	for text := range strings.SplitSeq(list, ";") {
		var p Point
		if _, err := fmt.Sscanf(text, "%f,%f", &p.Lon, &p.Lat); err != nil || math.Abs(p.Lon) > 180 || math.Abs(p.Lat) > 90 {
			return nil
		}
		points = append(points, p)
	}
	return points
}

// pick returns nil if any index is not one.
func pick(points []Point, indexes string) (picked []Point) {
	if indexes == "" {
		return points
	}
	for text := range strings.SplitSeq(indexes, ";") {
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(points) {
			return nil
		}
		picked = append(picked, points[i])
	}
	return picked
}
