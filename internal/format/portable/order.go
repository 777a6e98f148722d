package portable

import "github.com/tripd/tripd/model"

type order struct {
	ID       string         `json:"ID"`
	Name     string         `json:"Name"`
	Place    model.Place    `json:"Place"`
	Position *position      `json:"Position"`
	Demand   []model.Load   `json:"Demand"`
	Windows  []window       `json:"Windows"`
	Service  model.Time     `json:"Service"`
	Loading  model.Time     `json:"Loading"`
	Release  model.Time     `json:"Release"`
	MaxRide  model.Time     `json:"MaxRide"`
	Skills   []string       `json:"Skills"`
	Priority model.Priority `json:"Priority"`
	Rejected *rejection     `json:"Rejected"`

	Vehicles    []string     `json:"Vehicles,omitzero"`
	Pickup      []model.Load `json:"Pickup,omitzero"`
	MaxRideBack *model.Time  `json:"MaxRideBack,omitzero"`
	Setup       model.Time   `json:"Setup,omitzero"`
	MaxLate     model.Time   `json:"MaxLate,omitzero"`
	LateCost    model.Cost   `json:"LateCost,omitzero"`
	Address     string       `json:"Address,omitzero"`
	Phone       string       `json:"Phone,omitzero"`
	Notes       string       `json:"Notes,omitzero"`
}

type rejection struct {
	Reason model.Reason `json:"Reason"`
	Detail string       `json:"Detail"`
}

func storeOrder(o model.Order) order {
	return order{
		ID: o.ID, Name: o.Name, Place: o.Place, Position: (*position)(o.Position), Demand: o.Demand, Windows: each(o.Windows, storeWindow),
		Service: o.Service, Loading: o.Loading, Release: o.Release, MaxRide: o.MaxRide, Skills: o.Skills, Priority: o.Priority,
		Rejected: (*rejection)(o.Rejected), Vehicles: o.Vehicles, Pickup: o.Pickup, MaxRideBack: storeLimit(o.MaxRideBack),
		Setup: o.Setup, MaxLate: o.MaxLate, LateCost: o.LateCost, Address: o.Address, Phone: o.Phone, Notes: o.Notes,
	}
}

func (o order) read() model.Order {
	return model.Order{
		ID: o.ID, Name: o.Name, Place: o.Place, Position: (*model.Position)(o.Position), Demand: o.Demand, Windows: each(o.Windows, window.read),
		Service: o.Service, Loading: o.Loading, Release: o.Release, MaxRide: o.MaxRide, Skills: o.Skills, Priority: o.Priority,
		Rejected: (*model.Rejection)(o.Rejected), Vehicles: o.Vehicles, Pickup: o.Pickup, MaxRideBack: readLimit(o.MaxRideBack),
		Setup: o.Setup, MaxLate: o.MaxLate, LateCost: o.LateCost, Contact: model.Contact{Address: o.Address, Phone: o.Phone, Notes: o.Notes},
	}
}
