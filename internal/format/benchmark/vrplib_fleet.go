package benchmark

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tripd/tripd/model"
)

// vehicleField is a number that a key gives for all vehicles, or a section of the
// same name for each.
type vehicleField struct {
	key   string
	store func(v *vehicle, x float64)
}

var vehicleFields = []vehicleField{
	{"CAPACITY", func(v *vehicle, x float64) { v.capacity = x }},
	{"VEHICLES_FIXED_COST", func(v *vehicle, x float64) { v.fixedCost = x }},
	{"VEHICLES_UNIT_DISTANCE_COST", func(v *vehicle, x float64) { v.distanceCost = x }},
	{"VEHICLES_MAX_DURATION", func(v *vehicle, x float64) { v.maxDuration = x }},
}

func (v *vrplib) readDepots(f *file) error {
	section := v.entries["DEPOT_SECTION"]
	if section == nil {
		return nil
	}
	listed := false
	for _, l := range section.rows {
		depots, err := l.nodes("DEPOT_SECTION", strings.Fields(l.text), len(f.nodes))
		if err != nil {
			return err
		}
		for _, i := range depots {
			f.nodes[i].depot, listed = true, true
		}
	}
	if listed && !f.nodes[0].depot {
		return section.fault(section.key, "", "must list node 1")
	}
	return nil
}

// nodes reads a list of nodes, which may end in -1, as positions from 0.
func (l line) nodes(field string, words []string, size int) ([]int, error) {
	list := []int{}
	for _, word := range words {
		if word == "-1" {
			continue
		}
		x, err := l.parse(field, word)
		if err != nil {
			return nil, err
		}
		id, err := l.count(field, x, size)
		if err != nil {
			return nil, err
		}
		list = append(list, id-1)
	}
	return list, nil
}

func (v *vrplib) readFleet(f *file) (err error) {
	size := len(f.nodes)
	if e := v.entries["VEHICLES"]; e != nil {
		if size, err = e.whole(model.MaxVehicles); err != nil {
			return err
		}
	}
	f.fleet = slices.Repeat([]vehicle{newVehicle(math.NaN())}, size)
	for _, field := range vehicleFields {
		if err := v.readField(f, field); err != nil {
			return err
		}
	}
	return v.eachVehicle(f, "VEHICLES_DEPOT_SECTION", func(l line, into *vehicle, words []string) error {
		depots, err := l.nodes("depot", words, len(f.nodes))
		if err != nil {
			return err
		}
		if len(depots) != 1 || depots[0] > 0 && !f.nodes[depots[0]].depot {
			return l.fault("depot", fmt.Sprintf("%.40q", strings.Join(words, " ")), "must be one node of DEPOT_SECTION")
		}
		into.depot = depots[0]
		return nil
	})
}

func (v *vrplib) readField(f *file, field vehicleField) error {
	if v.entries[field.key] != nil {
		x, err := v.number(field.key, 0)
		if err != nil {
			return err
		}
		for i := range f.fleet {
			field.store(&f.fleet[i], x)
		}
	}
	return v.eachVehicle(f, field.key+"_SECTION", func(l line, into *vehicle, _ []string) error {
		row, err := l.row("vehicle", field.key)
		if err != nil {
			return err
		}
		if row[1] < 0 {
			return l.fault(field.key, fmt.Sprint(row[1]), "must not be negative")
		}
		field.store(into, row[1])
		return nil
	})
}

// eachVehicle reads a section that has one row for each vehicle, if it is there.
// read gets the words that follow the vehicle's number.
func (v *vrplib) eachVehicle(f *file, key string, read func(l line, into *vehicle, words []string) error) error {
	section := v.entries[key]
	if section == nil {
		return nil
	}
	if len(section.rows) != len(f.fleet) {
		return section.fault(key, "", fmt.Sprintf("has %d rows, but VEHICLES is %d", len(section.rows), len(f.fleet)))
	}
	seen := make([]bool, len(f.fleet))
	for _, l := range section.rows {
		words := strings.Fields(l.text)
		x, err := l.parse("vehicle", words[0])
		if err != nil {
			return err
		}
		id, err := l.count("vehicle", x, len(f.fleet))
		if err != nil {
			return err
		}
		if seen[id-1] {
			return l.fault("vehicle", fmt.Sprint(id), "appears twice in "+key)
		}
		seen[id-1] = true
		if err := read(l, &f.fleet[id-1], words[1:]); err != nil {
			return err
		}
	}
	return nil
}

func (v *vrplib) readAllowedClients(f *file) error {
	return v.eachVehicle(f, "VEHICLES_ALLOWED_CLIENTS_SECTION", func(l line, into *vehicle, words []string) (err error) {
		into.clients, err = l.nodes("client", words, len(f.nodes))
		return err
	})
}

// readReloads lets every vehicle make many trips if the section is there at all.
func (v *vrplib) readReloads(f *file) error {
	f.maxTrips = 1
	reloads, err := v.number("VEHICLES_MAX_RELOADS", model.AnyTrips)
	section := v.entries["VEHICLES_RELOAD_DEPOT_SECTION"]
	if err != nil || section == nil {
		return err
	}
	f.maxTrips = int(min(reloads+1, model.AnyTrips))
	for _, l := range section.rows {
		words, own := strings.Fields(l.text), 0
		if x, err := l.parse("vehicle", words[0]); err == nil && x >= 1 && x <= float64(len(f.fleet)) {
			own = f.fleet[int(x)-1].depot
		}
		depots, err := l.nodes("reload depot", words[1:], len(f.nodes))
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(depots, func(depot int) bool { return depot != own }); i >= 0 {
			return l.fault("reload depot", fmt.Sprint(depots[i]+1), "is not supported; a vehicle reloads only at its own depot")
		}
	}
	return nil
}
