package mtvrptw

import (
	"fmt"

	"github.com/tripd/tripd/model"
)

// fieldUse says whether a problem uses the rule that a field sets.
type fieldUse struct {
	field string
	used  bool
}

// refuseUnsupported names the first rule of p that the searches cannot keep.
func refuseUnsupported(p *model.Problem) error {
	var refusal error
	check := func(kind, id string, uses ...fieldUse) {
		for _, use := range uses {
			if use.used && refusal == nil {
				refusal = &model.InputError{Where: fmt.Sprintf("%s %.80q", kind, id), Field: use.field, Cause: "is not supported by the solver"}
			}
		}
	}
	check("depot", p.Depot.ID, fieldUse{"docks", p.Depot.Docks > 0}, fieldUse{"traffic", len(p.Traffic) > 0})
	for i := range p.Vehicles {
		v := &p.Vehicles[i]
		check("vehicle", v.ID,
			fieldUse{"base", v.Base != ""}, fieldUse{"max_stops", v.MaxStops.Set}, fieldUse{"speed_factor", v.SpeedFactor != 0 && v.SpeedFactor != 1},
			fieldUse{"breaks", len(v.Breaks) > 0}, fieldUse{"idle_cost_per_hour", v.IdleCost > 0}, fieldUse{"max_duration", v.MaxDuration.Set},
			fieldUse{"max_distance", v.MaxDistance.Set}, fieldUse{"preloaded", v.Preloaded}, fieldUse{"returns", v.OpenEnd})
	}
	for i := range p.Orders {
		if o := &p.Orders[i]; o.Rejected == nil {
			check("order", o.ID,
				fieldUse{"pickup", o.Collects()}, fieldUse{"max_ride_back", o.MaxRideBack.Set}, fieldUse{"setup", o.Setup > 0}, fieldUse{"max_late", o.MaxLate > 0})
		}
	}
	return refusal
}
