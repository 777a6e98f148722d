package travel

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"slices"

	"github.com/tripd/tripd/model"
)

// costings has Valhalla's name for each of [Settings.Costing]'s values.
var costings = map[string]string{"car": "auto", "truck": "truck", "bicycle": "bicycle"}

// The error codes of Valhalla's that are about the places, and not the server.
const (
	tooManyLocations   = 150
	tooFarApart        = 154
	unconnectedRegions = 170
	noEdgeNear         = 171
	unreachable        = 441
	noPath             = 442
)

// valhalla speaks to a Valhalla server.
type valhalla struct {
	*server
	costing string
}

func newValhalla(s Settings) (router, error) {
	costing, known := costings[cmp.Or(s.Costing, DefaultCosting)]
	if !known {
		return nil, &model.InputError{Field: "valhalla_costing", Value: fmt.Sprintf("%.40q", s.Costing), Cause: "must be car, truck or bicycle"}
	}
	server, err := newServer("Valhalla", s.ValhallaURL, s)
	return &valhalla{server, costing}, err
}

func (v *valhalla) host() *server { return v.server }

func (v *valhalla) fingerprint() string {
	return fingerprint(v.root.JoinPath("/sources_to_targets", v.costing))
}

// side gives 2,500 pairs.
func (v *valhalla) side() int { return 50 }

// question is the body of a request to any of Valhalla's services.
type question struct {
	Locations  []location `json:"locations,omitempty"`
	Sources    []location `json:"sources,omitempty"`
	Targets    []location `json:"targets,omitempty"`
	Costing    string     `json:"costing"`
	Units      string     `json:"units"`
	Directions string     `json:"directions_type,omitempty"`
	Verbose    bool       `json:"verbose"`
}

type location struct {
	Lon float64 `json:"lon"`
	Lat float64 `json:"lat"`
}

func locations(points ...point) []location {
	all := make([]location, len(points))
	for i, p := range points {
		all[i].Lon, all[i].Lat = p.degrees()
	}
	return all
}

func (v *valhalla) table(ctx context.Context, b block) (*reply, error) {
	var q question
	for _, i := range b.sources {
		q.Sources = append(q.Sources, locations(b.points[i])...)
	}
	for _, i := range b.destinations {
		q.Targets = append(q.Targets, locations(b.points[i])...)
	}
	var r reply
	return &r, v.post(ctx, "sources_to_targets", q, func(body []byte) error {
		var answer struct {
			Table reply `json:"sources_to_targets"`
		}
		if json.Unmarshal(body, &answer) != nil || !b.fits(answer.Table.Durations) || !b.fits(answer.Table.Distances) {
			return errNotATable
		}
		r = answer.Table
		for _, kilometres := range slices.Concat(r.Distances...) {
			if kilometres != nil {
				*kilometres *= 1000
			}
		}
		return nil
	})
}

// locate is needed because a table moves a point by up to 35 km without a word,
// and fails as a whole, naming none, for a point that is farther out.
func (v *valhalla) locate(ctx context.Context, points []point) ([]float64, error) {
	snaps := slices.Repeat([]float64{math.Inf(1)}, len(points))
	return snaps, v.post(ctx, "locate", question{Locations: locations(points...)}, func(body []byte) error {
		var answer []struct {
			Edges []struct {
				Lon float64 `json:"correlated_lon"`
				Lat float64 `json:"correlated_lat"`
			}
		}
		if json.Unmarshal(body, &answer) != nil || len(answer) != len(points) {
			return passingError{errors.New("its reply is not the list of places that was asked for")}
		}
		for i, found := range answer {
			for _, edge := range found.Edges {
				snaps[i] = min(snaps[i], points[i].metresTo(pointAt(edge.Lon, edge.Lat)))
			}
		}
		return nil
	})
}

func (v *valhalla) route(ctx context.Context, points []point) ([]shape, error) {
	shapes := make([]shape, len(points)-1)
	return shapes, v.post(ctx, "route", question{Locations: locations(points...), Directions: "none"}, func(body []byte) (err error) {
		var answer struct {
			Trip struct{ Legs []struct{ Shape string } }
		}
		if json.Unmarshal(body, &answer) != nil || len(answer.Trip.Legs) != len(shapes) {
			return errNotARoute
		}
		for i, leg := range answer.Trip.Legs {
			if shapes[i], err = decodeShape(leg.Shape); err != nil {
				return err
			}
		}
		return nil
	})
}

// post calls a service, and gives read a reply that is no refusal.
func (v *valhalla) post(ctx context.Context, service string, q question, read func(body []byte) error) error {
	q.Costing, q.Units = v.costing, "kilometers"
	body, err := json.Marshal(q)
	if err != nil {
		return err
	}
	return v.call(ctx, request{address: v.root.JoinPath(service).String(), body: body, read: func(status int, body []byte) error {
		if status == http.StatusOK {
			return read(body)
		}
		var said struct {
			Code int `json:"error_code"`
		}
		_ = json.Unmarshal(body, &said) // A proxy's refusal has only its status.
		switch said.Code {
		case tooManyLocations:
			return errTooBig
		case tooFarApart, unconnectedRegions, unreachable, noPath:
			return errApart
		case noEdgeNear:
			return noSegmentError(-1)
		case 0:
			return v.refusal(status, "", "costing")
		}
		return v.refusal(status, fmt.Sprintf("(error %d)", said.Code), "costing")
	}})
}

func (v *valhalla) probe(ctx context.Context, p point) error {
	if _, err := v.locate(ctx, []point{p}); err != nil {
		return err
	}
	_, err := v.table(ctx, alone(p))
	if _, noSegment := errors.AsType[noSegmentError](err); noSegment || errors.Is(err, errApart) {
		return nil
	}
	return err
}
