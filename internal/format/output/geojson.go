package output

import (
	"encoding/json"
	"io"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

type featureCollection struct {
	Type     string    `json:"type"`
	Features []feature `json:"features"`
}

// feature has a null geometry where its place has no coordinates.
type feature struct {
	Type       string     `json:"type"`
	Geometry   *geometry  `json:"geometry"`
	Properties properties `json:"properties"`
}

type geometry struct {
	Type string `json:"type"`
	// Coordinates is a [2]float64 for a point, and a slice of them for a line.
	Coordinates any `json:"coordinates"`
}

// properties is flat, because map tools show it as a table. Kind is depot, base,
// trip, stop, break or unassigned.
type properties struct {
	Kind      string         `json:"kind"`
	Depot     string         `json:"depot,omitempty"`
	Vehicle   string         `json:"vehicle,omitempty"`
	Trip      int            `json:"trip,omitempty"`
	Stop      int            `json:"stop,omitempty"`
	Order     string         `json:"order,omitempty"`
	Name      string         `json:"name,omitempty"`
	LoadStart *model.Instant `json:"load_start,omitempty"`
	Departure *model.Instant `json:"departure,omitempty"`
	Arrival   *model.Instant `json:"arrival,omitempty"`
	Start     *model.Instant `json:"start,omitempty"`
	End       *model.Instant `json:"end,omitempty"`
	Return    *model.Instant `json:"return,omitempty"`
	Frozen    bool           `json:"frozen,omitempty"`
	State     string         `json:"state,omitempty"`
	Reason    model.Reason   `json:"reason,omitempty"`
	Detail    string         `json:"detail,omitempty"`
	Base      string         `json:"base,omitempty"`
	Driver    string         `json:"driver,omitempty"`
	Late      float64        `json:"late,omitempty"`
	model.Contact
}

func writeGeoJSON(w io.Writer, r *report.Report) error {
	var features []feature
	add := func(g *geometry, p properties) { features = append(features, feature{"Feature", g, p}) }
	at := func(t model.Time) *model.Instant { return new(r.Problem.Units.Instant(t)) }

	depot := &r.Problem.Depot
	add(point(depot.Position), properties{Kind: "depot", Depot: depot.ID})
	for _, base := range r.Problem.Bases {
		add(point(base.Position), properties{Kind: "base", Base: base.ID})
	}
	for _, vehicle := range r.Vehicles {
		for _, b := range vehicle.Breaks {
			add(nil, properties{Kind: "break", Vehicle: vehicle.ID, Start: at(b.Open), End: at(b.Close)})
		}
		for _, trip := range vehicle.Trips {
			add(line(r.Path(trip)), properties{
				Kind: "trip", Vehicle: vehicle.ID, Trip: trip.Number, Frozen: trip.Frozen, Base: r.BaseID(trip.Base), Driver: vehicle.Driver,
				LoadStart: at(trip.LoadStart), Departure: at(trip.Departure), Return: at(trip.Return),
			})
			for _, stop := range trip.Stops {
				add(point(stop.Order.Position), properties{
					Kind: "stop", Vehicle: vehicle.ID, Trip: trip.Number, Stop: stop.Number,
					Order: stop.Order.ID, Name: stop.Order.Name, State: stopState(stop),
					Arrival: at(stop.Arrival), Start: at(stop.Start), End: at(stop.End), Late: late(r, stop), Contact: stop.Contact,
				})
			}
		}
	}
	for _, left := range r.Unassigned {
		add(point(left.Order.Position), properties{
			Kind: stateUnassigned, Order: left.Order.ID, Name: left.Order.Name, Reason: left.Reason, Detail: left.Detail, Contact: left.Order.Contact,
		})
	}
	return json.NewEncoder(w).Encode(featureCollection{"FeatureCollection", features})
}

func point(at *model.Position) *geometry {
	if at == nil {
		return nil
	}
	return &geometry{"Point", [2]float64{at.X, at.Y}}
}

func line(path []model.Position) *geometry {
	if len(path) < 2 {
		return nil
	}
	coordinates := make([][2]float64, len(path))
	for i, at := range path {
		coordinates[i] = [2]float64{at.X, at.Y}
	}
	return &geometry{"LineString", coordinates}
}
