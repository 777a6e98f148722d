// Package portable writes a problem as JSON, to be stored with its plan or sent
// to another process.
//
// Users' databases hold this JSON for good, so its keys are stated here and owe nothing
// to the model's names. The formats are numbered:
//
//	1  has no "Format" key, and none of the rules of a working day
//	2  adds those rules, each left out where it is absent
//
// A key may be added within a format only if a build that ignores it still shows the
// plan rightly. Anything else takes a new number, and every older one stays readable.
package portable

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/tripd/tripd/model"
)

// format is the one that is written.
const format = 2

// Problem is a [model.Problem] of a calendar day. Its JSON leaves out Travel.
type Problem struct{ *model.Problem }

type document struct {
	Format     int        `json:"Format"`
	Date       string     `json:"Date"`
	Timezone   string     `json:"Timezone"`
	Units      units      `json:"Units"`
	Depot      depot      `json:"Depot"`
	Bases      []depot    `json:"Bases,omitzero"`
	Traffic    []traffic  `json:"Traffic,omitzero"`
	Vehicles   []vehicle  `json:"Vehicles"`
	Orders     []order    `json:"Orders"`
	MaxTrip    model.Time `json:"MaxTrip"`
	RequireAll bool       `json:"RequireAll"`
	Warnings   []string   `json:"Warnings"`
}

// MarshalJSON implements [json.Marshaler].
func (p Problem) MarshalJSON() ([]byte, error) {
	u := &p.Units
	return json.Marshal(document{
		Format: format, Date: p.Date, Timezone: u.Zone.String(),
		Units: units{u.TimeScale, u.DistanceScale, u.CostScale, each(u.Loads, storeLoadUnit)},
		Depot: storeDepot(p.Depot), Bases: each(p.Bases, storeDepot), Traffic: each(p.Traffic, storeTraffic),
		Vehicles: each(p.Vehicles, storeVehicle), Orders: each(p.Orders, storeOrder),
		MaxTrip: p.MaxTrip, RequireAll: p.RequireAll, Warnings: p.Warnings,
	})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (p *Problem) UnmarshalJSON(data []byte) error {
	var d document
	err := json.Unmarshal(data, &d)
	if d.Format > format {
		return fmt.Errorf("a newer tripd stored this problem, in format %d; this one reads up to format %d", d.Format, format)
	}
	if err != nil {
		return err
	}
	zone, err := time.LoadLocation(d.Timezone)
	p.Problem = &model.Problem{
		Date: d.Date,
		Units: model.Units{
			Zone: zone, TimeScale: d.Units.TimeScale, DistanceScale: d.Units.DistanceScale, CostScale: d.Units.CostScale,
			Loads: each(d.Units.Loads, loadUnit.read),
		},
		Depot: d.Depot.read(), Bases: each(d.Bases, depot.read), Traffic: each(d.Traffic, traffic.read),
		Vehicles: each(d.Vehicles, vehicle.read), Orders: each(d.Orders, order.read),
		MaxTrip: d.MaxTrip, RequireAll: d.RequireAll, Warnings: d.Warnings,
	}
	return err
}

// each keeps a nil list nil.
func each[From, To any](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
