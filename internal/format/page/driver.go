package page

import (
	"bytes"
	"fmt"
	"html/template"
	"io"
	"net/url"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// driverView is one vehicle's day. Its template reads nothing of the others.
type driverView struct {
	*bundle
	*report.Report
	ETag    string
	Vehicle report.Vehicle
}

var driverAssets = sync.OnceValue(func() *bundle { return newBundle("driver") })

// DriverPolicy is the Content-Security-Policy of a driver's page.
func DriverPolicy() string { return driverAssets().Policy }

// WriteDriver writes a vehicle's day for a phone.
func WriteDriver(w io.Writer, etag string, r *report.Report, vehicle string) error {
	view := driverView{bundle: driverAssets(), Report: r, ETag: etag, Vehicle: report.Vehicle{ID: vehicle}}
	if i := slices.IndexFunc(r.Vehicles, func(v report.Vehicle) bool { return v.ID == vehicle }); i >= 0 {
		view.Vehicle = r.Vehicles[i]
	}
	var out bytes.Buffer
	if err := view.templates.ExecuteTemplate(&out, "driver.html", view); err != nil {
		return err
	}
	_, err := out.WriteTo(w)
	return err
}

// LoadingOrder has a trip's last delivery first, so that its first ends up by the door.
func (v driverView) LoadingOrder(trip report.Trip) []report.Stop {
	stops := slices.DeleteFunc(slices.Clone(trip.Stops), func(s report.Stop) bool { return s.Order.Collects() && len(v.Demand(s.Order)) == 0 })
	slices.Reverse(stops)
	return stops
}

// Begun reports whether a stop of the trip has been reported.
func (driverView) Begun(trip report.Trip) bool {
	return slices.ContainsFunc(trip.Stops, func(s report.Stop) bool { return s.Outcome != "" })
}

// LoadsNext reports whether the trip is the first that has not begun.
func (v driverView) LoadsNext(trip report.Trip) bool {
	last := -1
	for i, other := range v.Vehicle.Trips {
		if v.Begun(other) {
			last = i
		}
	}
	return trip.Number == last+2
}

// Call is the link that rings the first number in a text, or empty if it has none.
func (driverView) Call(phone string) template.URL {
	first, _, _ := strings.Cut(strings.ReplaceAll(phone, ";", ","), ",")
	if strings.HasPrefix(first, "+") {
		first = strings.Replace(first, "(0)", "", 1)
	}
	first = strings.TrimLeftFunc(first, func(r rune) bool { return r != '+' && !unicode.IsDigit(r) })
	if letter := strings.IndexFunc(first, unicode.IsLetter); letter >= 0 {
		first = first[:letter]
	}
	number := strings.Map(func(r rune) rune {
		if r == '+' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, first)
	if number == "" {
		return ""
	}
	return template.URL("tel:" + number)
}

// Navigate is the link that opens the phone's own map at a place, or empty if that is not known.
func (driverView) Navigate(at *model.Position, address string) template.URL {
	switch {
	case at != nil:
		return template.URL(fmt.Sprintf("geo:%.6f,%.6f?q=%.6[1]f,%.6[2]f", at.Y, at.X))
	case address != "":
		return template.URL("geo:0,0?q=" + url.QueryEscape(address))
	}
	return ""
}
