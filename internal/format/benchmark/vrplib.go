package benchmark

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/tripd/tripd/model"
)

// vrplib is a VRPLIB file split into its `KEY: value` lines and its sections.
type vrplib struct {
	name    string
	entries map[string]*entry
}

// entry is a key with its value, or a section with its rows.
type entry struct {
	line
	key, value string
	rows       []line
}

// supportedType matches the capacitated problems, whether asymmetric, with many
// trips, several depots, a mixed fleet, limits on which vehicle serves which site,
// time windows, release times, or pickups at the deliveries.
var supportedType = regexp.MustCompile(`^(A|C|MT|MD|HF|SD|[-_])*VRP(TW|MT|RD?|LD|SPD|[-_])*$`)

func parseVRPLIB(name, text string) (*file, error) {
	v, err := splitVRPLIB(name, text)
	if err != nil {
		return nil, err
	}
	f := &file{}
	for _, read := range []func(*file) error{v.readType, v.readDimension, v.readNodes, v.readDepots, v.readFleet, v.readAllowedClients, v.readReloads, v.readWeights} {
		if err := read(f); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func splitVRPLIB(name, text string) (*vrplib, error) {
	v := &vrplib{name: name, entries: map[string]*entry{}}
	var section *entry
	for l := range eachLine(name, text) {
		if l.isData() {
			if section == nil {
				return nil, l.fault("", "", "has numbers outside any section")
			}
			section.rows = append(section.rows, l)
			continue
		}
		key, value, hasColon := strings.Cut(l.text, ":")
		e := &entry{line: l, key: strings.ToUpper(strings.TrimSpace(key)), value: strings.TrimSpace(value)}
		isSection := strings.HasSuffix(e.key, "_SECTION")
		switch {
		case e.key == "EOF":
			return v, nil
		case e.key == "NAME", e.key == "COMMENT", e.key == "NODE_COORD_TYPE", e.key == "DISPLAY_DATA_TYPE":
			continue
		case !hasColon && !isSection, isSection && e.value != "":
			return nil, l.fault("", fmt.Sprintf("%.60q", l.text), "is neither KEY: value nor a section")
		case !supported(e.key):
			return nil, l.fault(fmt.Sprintf("%.60q", e.key), "", "is not supported")
		case v.entries[e.key] != nil:
			return nil, l.fault(e.key, "", "appears twice")
		case isSection:
			section = e
		default:
			section = nil
		}
		v.entries[e.key] = e
	}
	return v, nil
}

func supported(key string) bool {
	switch key {
	case "TYPE", "DIMENSION", "VEHICLES", "SERVICE_TIME", "DEPOT_SECTION",
		"VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES_MAX_RELOADS", "VEHICLES_DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION",
		"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION":
		return true
	}
	return slices.ContainsFunc(nodeSections, func(s nodeSection) bool { return s.key == key }) ||
		slices.ContainsFunc(vehicleFields, func(f vehicleField) bool { return f.key == strings.TrimSuffix(key, "_SECTION") })
}

func (v *vrplib) missing(key string) error {
	return &model.InputError{Where: v.name, Field: key, Cause: "is missing"}
}

// number reads a key's value, which must not be negative.
func (v *vrplib) number(key string, absent float64) (float64, error) {
	e := v.entries[key]
	if e == nil {
		return absent, nil
	}
	x, err := e.parse(key, e.value)
	if x < 0 {
		return 0, e.fault(key, e.value, "must not be negative")
	}
	return x, err
}

func (e *entry) whole(most int) (int, error) {
	x, err := e.parse(e.key, e.value)
	if err != nil {
		return 0, err
	}
	return e.count(e.key, x, most)
}

func (v *vrplib) readType(*file) error {
	e := v.entries["TYPE"]
	if e != nil && !supportedType.MatchString(strings.ToUpper(e.value)) {
		return e.fault("TYPE", fmt.Sprintf("%.40q", e.value), "is not supported; CVRP, VRPTW, MTVRPTW, MTVRPTWR, MDVRPTW, SDVRPTW, HFVRP and VRPSPD are")
	}
	// Under any other type, backhauls must come after all deliveries, which is another problem.
	if backhauls := v.entries["BACKHAUL_SECTION"]; backhauls != nil && (e == nil || !strings.Contains(strings.ToUpper(e.value), "SPD")) {
		return backhauls.fault(backhauls.key, "", "is supported only with TYPE: VRPSPD")
	}
	return nil
}

func (v *vrplib) readDimension(f *file) error {
	e := v.entries["DIMENSION"]
	if e == nil {
		return v.missing("DIMENSION")
	}
	size, err := e.whole(model.MaxOrders + 1)
	if err != nil {
		return err
	}
	service, err := v.number("SERVICE_TIME", 0)
	f.nodes = make([]node, size)
	for i := range f.nodes {
		f.nodes[i] = node{service: service, release: noRelease, due: math.Inf(1)}
	}
	return err
}
