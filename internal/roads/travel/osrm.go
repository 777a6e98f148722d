package travel

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// safeURL is a length that no server refuses.
const safeURL = 1000

// osrm speaks to an OSRM server.
type osrm struct {
	*server
	profile string
}

func newOSRM(s Settings) (router, error) {
	server, err := newServer("OSRM", s.OSRMURL, s)
	return &osrm{server, cmp.Or(s.Profile, DefaultProfile)}, err
}

func (o *osrm) host() *server { return o.server }

func (o *osrm) fingerprint() string { return fingerprint(o.service("table")) }

// side also keeps a URL under 5,600 bytes, which every release accepts.
func (o *osrm) side() int { return 100 }

func (o *osrm) service(name string) *url.URL { return o.root.JoinPath("/"+name, "v1", o.profile) }

func (o *osrm) table(ctx context.Context, b block) (*reply, error) {
	query := "annotations=duration,distance&sources=" + joined(b.sources, strconv.Itoa) + "&destinations=" + joined(b.destinations, strconv.Itoa)
	var r reply
	return &r, o.get(ctx, "table", b.points, query, func(body []byte) error {
		var answer struct {
			Code string
			reply
		}
		if json.Unmarshal(body, &answer) != nil || answer.Code != "Ok" || !b.fits(answer.Durations) || !b.fits(answer.Distances) {
			return errNotATable
		}
		r = answer.reply
		return nil
	})
}

// route asks for steps, since the overview is not divided into legs. A vehicle may
// turn round at a stop, as it does in a table.
func (o *osrm) route(ctx context.Context, points []point) ([]shape, error) {
	shapes := make([]shape, len(points)-1)
	return shapes, o.get(ctx, "route", points, "steps=true&overview=false&geometries=polyline6&continue_straight=false", func(body []byte) (err error) {
		var answer struct {
			Routes []struct {
				Legs []struct{ Steps []struct{ Geometry string } }
			}
		}
		if json.Unmarshal(body, &answer) != nil || len(answer.Routes) == 0 || len(answer.Routes[0].Legs) != len(shapes) {
			return errNotARoute
		}
		for i, leg := range answer.Routes[0].Legs {
			var parts []string
			for _, step := range leg.Steps {
				parts = append(parts, step.Geometry)
			}
			if shapes[i], err = decodeShape(parts...); err != nil {
				return err
			}
		}
		return nil
	})
}

// get calls a service about some points, and gives read a reply that is no refusal.
func (o *osrm) get(ctx context.Context, service string, points []point, query string, read func(body []byte) error) error {
	base := o.service(service)
	if base.RawQuery != "" {
		query += "&" + base.RawQuery
	}
	base.RawQuery, base.Fragment = "", ""
	address := base.String() + "/" + joined(points, point.String) + "?" + query
	return o.call(ctx, request{address: address, long: len(address) > safeURL && len(points) > 2, read: func(status int, body []byte) error {
		var said struct{ Code, Message string }
		_ = json.Unmarshal(body, &said) // A proxy's refusal has only its status.
		switch {
		case said.Code == "TooBig":
			return errTooBig
		case said.Code == "NoSegment":
			return noSegmentIn(said.Message, len(points))
		case said.Code == "NoRoute" && service == "route":
			return errApart
		case status != http.StatusOK:
			return o.refusal(status, said.Code, "profile")
		}
		return read(body)
	}})
}

func joined[T any](items []T, text func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = text(item)
	}
	return strings.Join(parts, ";")
}

// noSegmentIn reads the index with which OSRM ends its message.
func noSegmentIn(message string, points int) noSegmentError {
	message = strings.TrimRight(message, ". ")
	index, err := strconv.Atoi(message[strings.LastIndexByte(message, ' ')+1:])
	if err != nil || index < 0 || index >= points {
		return -1
	}
	return noSegmentError(index)
}

func (o *osrm) probe(ctx context.Context, p point) error {
	_, err := o.table(ctx, alone(p))
	if _, noSegment := errors.AsType[noSegmentError](err); noSegment {
		return nil
	}
	return err
}
