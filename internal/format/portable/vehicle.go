package portable

import "github.com/tripd/tripd/model"

type vehicle struct {
	ID           string       `json:"ID"`
	Capacity     []model.Load `json:"Capacity"`
	Shift        window       `json:"Shift"`
	Skills       []string     `json:"Skills"`
	MaxTrips     int          `json:"MaxTrips"`
	FixedCost    model.Cost   `json:"FixedCost"`
	DistanceCost model.Cost   `json:"DistanceCost"`
	TimeCost     model.Cost   `json:"TimeCost"`

	IdleCost    model.Cost      `json:"IdleCost,omitzero"`
	Base        string          `json:"Base,omitzero"`
	Driver      string          `json:"Driver,omitzero"`
	MaxStops    *int            `json:"MaxStops,omitzero"`
	SpeedFactor float64         `json:"SpeedFactor,omitzero"`
	Breaks      []dueBreak      `json:"Breaks,omitzero"`
	MaxDuration *model.Time     `json:"MaxDuration,omitzero"`
	MaxDistance *model.Distance `json:"MaxDistance,omitzero"`
	Preloaded   bool            `json:"Preloaded,omitzero"`
	OpenEnd     bool            `json:"OpenEnd,omitzero"`
}

func storeVehicle(v model.Vehicle) vehicle {
	return vehicle{
		ID: v.ID, Capacity: v.Capacity, Shift: window(v.Shift), Skills: v.Skills, MaxTrips: v.MaxTrips,
		FixedCost: v.FixedCost, DistanceCost: v.DistanceCost, TimeCost: v.TimeCost, IdleCost: v.IdleCost,
		Base: v.Base, Driver: v.Driver, MaxStops: storeLimit(v.MaxStops), SpeedFactor: v.SpeedFactor, Breaks: each(v.Breaks, storeBreak),
		MaxDuration: storeLimit(v.MaxDuration), MaxDistance: storeLimit(v.MaxDistance), Preloaded: v.Preloaded, OpenEnd: v.OpenEnd,
	}
}

func (v vehicle) read() model.Vehicle {
	return model.Vehicle{
		ID: v.ID, Capacity: v.Capacity, Shift: v.Shift.read(), Skills: v.Skills, MaxTrips: v.MaxTrips,
		FixedCost: v.FixedCost, DistanceCost: v.DistanceCost, TimeCost: v.TimeCost, IdleCost: v.IdleCost,
		Base: v.Base, Driver: v.Driver, MaxStops: readLimit(v.MaxStops), SpeedFactor: v.SpeedFactor, Breaks: each(v.Breaks, dueBreak.read),
		MaxDuration: readLimit(v.MaxDuration), MaxDistance: readLimit(v.MaxDistance), Preloaded: v.Preloaded, OpenEnd: v.OpenEnd,
	}
}

type dueBreak struct {
	Duration model.Time `json:"Duration"`
	Start    window     `json:"Start"`
	Worked   bool       `json:"Worked"`
}

func storeBreak(b model.Break) dueBreak { return dueBreak{b.Duration, window(b.Start), b.Worked} }

func (b dueBreak) read() model.Break {
	return model.Break{Duration: b.Duration, Start: b.Start.read(), Worked: b.Worked}
}
