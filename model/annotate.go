package model

// Annotate fills in what a plan repeats from p for its drivers: each vehicle's
// base and driver, and each stop's contact and lateness. A vehicle or an order that
// p lacks is left as it is.
func (p *Problem) Annotate(plan *Plan) {
	fleet := make(map[string]*Vehicle, len(p.Vehicles))
	for i := range p.Vehicles {
		fleet[p.Vehicles[i].ID] = &p.Vehicles[i]
	}
	orders := make(map[string]*Order, len(p.Orders))
	for i := range p.Orders {
		orders[p.Orders[i].ID] = &p.Orders[i]
	}
	for i := range plan.Vehicles {
		day := &plan.Vehicles[i]
		if v := fleet[day.ID]; v != nil {
			day.Base, day.Driver = v.Base, v.Driver
		}
		for _, trip := range day.Trips {
			for k := range trip.Stops {
				if o := orders[trip.Stops[k].Order]; o != nil {
					p.annotateStop(&trip.Stops[k], o)
				}
			}
		}
	}
}

func (p *Problem) annotateStop(stop *Stop, o *Order) {
	stop.Contact, stop.Late = o.Contact, 0
	if o.Rejected == nil && o.MaxLate > 0 {
		late, _ := o.Lateness(p.Units.Time(stop.Start))
		stop.Late = float64(late) / float64(p.Units.TimeScale)
	}
}
