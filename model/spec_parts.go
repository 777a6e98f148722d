package model

import (
	"fmt"
	"slices"
)

// Validate returns an [InputError] if the depot is at fault on its own.
func (d *DepotSpec) Validate(c *Calendar) error {
	f := fields{calendar: c}
	d.read(&f)
	return f.err("depot", d.ID)
}

// Validate returns an [InputError] if the vehicle is at fault on its own.
func (v *VehicleSpec) Validate(c *Calendar) error {
	f := fields{calendar: c}
	v.read(&f, Window{})
	return f.err("vehicle", v.ID)
}

// Validate returns an [InputError] if the order is rejected, or at fault on its
// own. Whether it can be placed on the day's roads is another matter.
func (o *OrderSpec) Validate(c *Calendar) error {
	f := fields{calendar: c}
	if o.Rejected != nil {
		f.fail("", "", o.Rejected.Detail)
	}
	o.read(&f, Window{})
	return f.err("order", o.ID)
}

// read converts all but the depot's place.
func (d *DepotSpec) read(f *fields) Depot {
	f.id(d.ID)
	if d.Open == "" {
		f.fail("open", "", "is required")
	}
	if d.Close == "" {
		f.fail("close", "", "is required")
	}
	f.time("open", d.Open)
	f.time("close", d.Close)
	hours := f.window("open and close", WindowSpec{d.Open, d.Close}, Window{})
	if hours.Close-hours.Open > maxOpenDays*24*60*60 {
		f.fail("close", quote(string(d.Close)), fmt.Sprintf("must be within %d days of open", maxOpenDays))
	}
	return Depot{ID: d.ID, Position: f.position(d.Site), Hours: hours, Setup: f.duration("setup", d.Setup), Docks: f.docks(d.Docks)}
}

// read converts all but the capacity and the prices, whose steps depend on the
// whole day.
func (v *VehicleSpec) read(f *fields, hours Window) Vehicle {
	f.id(v.ID)
	f.amounts("capacity", v.Capacity)
	for kind, price := range v.prices() {
		f.within(priceFields[kind], price, 0, maxPrice)
	}
	out := Vehicle{ID: v.ID, Shift: hours, Skills: skillSet(v.Skills), MaxTrips: AnyTrips}
	if v.Shift != nil {
		out.Shift = f.window("shift", *v.Shift, hours).cutTo(hours)
	}
	if v.MaxTrips != nil {
		out.MaxTrips = int(f.within("max_trips", float64(min(*v.MaxTrips, AnyTrips)), 0, AnyTrips))
	}
	v.readRules(f, hours, &out)
	return out
}

// read converts all but the place and the demand, which depend on the whole day.
func (o *OrderSpec) read(f *fields, hours Window) Order {
	f.id(o.ID)
	f.amounts("demand", o.Demand)
	out := Order{
		ID: o.ID, Name: o.Name, Position: f.position(o.Site), Windows: f.windows(o.Windows, hours),
		Service: f.duration("service", o.Service), Loading: f.duration("loading", o.Loading),
		Release: -Unlimited, MaxRide: f.limit("max_ride", o.MaxRide), Skills: skillSet(o.Skills), Priority: 1,
	}
	if o.Vehicles != nil {
		out.Vehicles = append([]string{}, skillSet(o.Vehicles)...)
	}
	if o.Release != "" {
		out.Release = f.notBefore("release", o.Release)
	}
	if o.Priority != nil {
		out.Priority = Priority(f.within("priority", float64(*o.Priority), 1, maxPriority))
	}
	o.readRules(f, hours, &out)
	return out
}

func skillSet(skills []string) []string { return slices.Compact(slices.Sorted(slices.Values(skills))) }
