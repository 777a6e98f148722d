package portable

import "github.com/tripd/tripd/model"

type units struct {
	TimeScale     int64      `json:"TimeScale"`
	DistanceScale int64      `json:"DistanceScale"`
	CostScale     int64      `json:"CostScale"`
	Loads         []loadUnit `json:"Loads"`
}

type loadUnit struct {
	Name  string `json:"Name"`
	Scale int64  `json:"Scale"`
}

func storeLoadUnit(u model.LoadUnit) loadUnit { return loadUnit(u) }
func (u loadUnit) read() model.LoadUnit       { return model.LoadUnit(u) }

type window struct {
	Open  model.Time `json:"Open"`
	Close model.Time `json:"Close"`
}

func storeWindow(w model.Window) window { return window(w) }
func (w window) read() model.Window     { return model.Window(w) }

type position struct {
	X float64 `json:"X"`
	Y float64 `json:"Y"`
}

// storeLimit writes a limit as its number, or as nothing.
func storeLimit[T ~int | ~int64](l model.Limit[T]) *T {
	if !l.Set {
		return nil
	}
	return &l.Max
}

func readLimit[T ~int | ~int64](most *T) model.Limit[T] {
	if most == nil {
		return model.Limit[T]{}
	}
	return model.AtMost(*most)
}

type traffic struct {
	During      window  `json:"During"`
	SpeedFactor float64 `json:"SpeedFactor"`
}

func storeTraffic(t model.Traffic) traffic { return traffic{window(t.During), t.SpeedFactor} }

func (t traffic) read() model.Traffic {
	return model.Traffic{During: t.During.read(), SpeedFactor: t.SpeedFactor}
}

type depot struct {
	ID       string      `json:"ID"`
	Place    model.Place `json:"Place"`
	Position *position   `json:"Position"`
	Hours    window      `json:"Hours"`
	Setup    model.Time  `json:"Setup"`
	Docks    int         `json:"Docks,omitzero"`
}

func storeDepot(d model.Depot) depot {
	return depot{d.ID, d.Place, (*position)(d.Position), window(d.Hours), d.Setup, d.Docks}
}

func (d depot) read() model.Depot {
	return model.Depot{ID: d.ID, Place: d.Place, Position: (*model.Position)(d.Position), Hours: d.Hours.read(), Setup: d.Setup, Docks: d.Docks}
}
