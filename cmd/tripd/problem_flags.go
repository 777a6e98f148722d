package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/tripd/tripd/internal/format/benchmark"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
)

// problemFlags vary or complete the problem in a file, for solve and check alike.
type problemFlags struct {
	set *pflag.FlagSet
	// The flags that every kind of file takes are among the benchmark's.
	benchmark benchmark.Options
	maxTrip   float64

	date, timezone, depot, depotAt, open, close string
	setup                                       float64
	columns                                     columnFlag
	requireAll                                  bool
}

var (
	benchmarkOnlyFlags = []string{"customers", "vehicles", "capacity", "loading-factor", "round"}
	dayOnlyFlags       = []string{"date", "timezone", "depot", "depot-at", "open", "close", "setup", "column"}
)

func addProblemFlags(set *pflag.FlagSet) *problemFlags {
	f := &problemFlags{set: set}
	b := &f.benchmark
	set.Float64Var(&f.maxTrip, "max-trip", 0, "longest `time` from a departure to the start of a service, in seconds or a benchmark file's unit")
	set.BoolVar(&b.SingleTrip, "single-trip", false, "allow each vehicle one trip")
	set.BoolVar(&b.AllowUnserved, "allow-unserved", false, "turn require_all off")
	set.BoolVar(&f.requireAll, "require-all", false, "turn require_all on")

	set.IntVar(&b.Customers, "customers", 0, "benchmark files: keep the first `N` customers")
	set.IntVar(&b.Vehicles, "vehicles", 0, "benchmark files: the `number` of vehicles")
	set.Float64Var(&b.Capacity, "capacity", 0, "benchmark files: each vehicle's `capacity`")
	set.Float64Var(&b.LoadingFactor, "loading-factor", 0, "benchmark files: loading takes this `factor` times the service time")
	set.StringVar((*string)(&b.Rounding), "round", string(benchmark.Trunc1), "benchmark files: the `rule` for each leg: trunc1, trunc2, nearest or none")

	set.StringVar(&f.date, "date", "", "sheets and JSON: the service `day`, as YYYY-MM-DD, today or tomorrow")
	set.StringVar(&f.timezone, "timezone", "", "sheets and JSON: the depot's time `zone`, such as Europe/Berlin")
	set.StringVar(&f.depot, "depot", "", "sheets and JSON: the depot's `id`")
	set.StringVar(&f.depotAt, "depot-at", "", "sheets and JSON: the depot's `LAT,LON`")
	set.StringVar(&f.open, "open", "", "sheets and JSON: when the depot opens, as `HH:MM`")
	set.StringVar(&f.close, "close", "", "sheets and JSON: when the depot closes, as `HH:MM`")
	set.Float64Var(&f.setup, "setup", 0, "sheets and JSON: `seconds` spent before every departure")
	f.columns = addColumnFlag(set)
	return f
}

// flagFault refuses a flag's value, unless it is ok or was not given.
func flagFault(set *pflag.FlagSet, name string, ok bool, cause string) error {
	if ok || !set.Changed(name) {
		return nil
	}
	return &model.InputError{Field: "--" + name, Value: set.Lookup(name).Value.String(), Cause: cause}
}

func flagRange(set *pflag.FlagSet, name string, x, least, most float64) error {
	return flagFault(set, name, x >= least && x <= most, fmt.Sprintf("must be from %g to %g", least, most))
}

func flagChoice[T ~string](set *pflag.FlagSet, name string, given T, choices ...T) error {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return flagFault(set, name, slices.Contains(choices, given), "must be one of "+strings.Join(names, ", "))
}

func (f *problemFlags) validate() error {
	b := &f.benchmark
	return errors.Join(
		flagRange(f.set, "max-trip", f.maxTrip, 0, benchmark.MaxNumber),
		flagRange(f.set, "customers", float64(b.Customers), 1, model.MaxOrders),
		flagRange(f.set, "vehicles", float64(b.Vehicles), 1, model.MaxVehicles),
		flagRange(f.set, "capacity", b.Capacity, 1e-6, benchmark.MaxNumber),
		flagRange(f.set, "loading-factor", b.LoadingFactor, 0, 1000),
		flagChoice(f.set, "round", b.Rounding, benchmark.Trunc1, benchmark.Trunc2, benchmark.Nearest, benchmark.Unrounded),
		flagFault(f.set, "require-all", !f.requireAll || !b.AllowUnserved, "contradicts --allow-unserved"),
	)
}

// refuse names those of the flags that were given.
func (f *problemFlags) refuse(names []string, cause string) error {
	var faults []error
	for _, name := range names {
		faults = append(faults, flagFault(f.set, name, false, cause))
	}
	return errors.Join(faults...)
}

func (f *problemFlags) forBenchmark() (benchmark.Options, error) {
	opt := f.benchmark
	if f.set.Changed("max-trip") {
		opt.MaxTrip = &f.maxTrip
	}
	if !f.set.Changed("round") {
		opt.Rounding = ""
	}
	return opt, f.refuse(dayOnlyFlags, "does not apply to a Solomon or VRPLIB file")
}

// settle lays the flags over the day's date, depot and rules.
func (f *problemFlags) settle(s *model.Spec) error {
	s.Timezone = cmp.Or(f.timezone, s.Timezone)
	date, err := message.AbsoluteDate(f.date, s.Timezone, time.Now())
	if err != nil {
		return err
	}
	s.Date = cmp.Or(date, s.Date)
	s.RequireAll = (s.RequireAll || f.requireAll) && !f.benchmark.AllowUnserved
	if f.set.Changed("max-trip") {
		s.MaxTrip = &f.maxTrip
	}
	d := &s.Depot
	if f.depot != "" {
		d.ID, d.Location = f.depot, cmp.Or(d.Location, d.ID)
	}
	d.Open, d.Close = cmp.Or(model.TimeSpec(f.open), d.Open), cmp.Or(model.TimeSpec(f.close), d.Close)
	if f.set.Changed("setup") {
		d.Setup = f.setup
	}
	if f.depotAt == "" {
		return nil
	}
	north, east, _ := strings.Cut(f.depotAt, ",")
	lat, latErr := strconv.ParseFloat(strings.TrimSpace(north), 64)
	lon, lonErr := strconv.ParseFloat(strings.TrimSpace(east), 64)
	d.Lat, d.Lon = &lat, &lon
	return flagFault(f.set, "depot-at", latErr == nil && lonErr == nil, "must be LAT,LON such as 52.52,13.40")
}
