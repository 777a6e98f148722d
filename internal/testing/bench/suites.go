package main

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/model"
)

// A suite is some cases of one file, run one way. It gives one row of figures.
type suite struct {
	name string
	// file is the name under cases/, or empty for generated days.
	file string
	// match picks the cases by name.
	match   string
	seconds int
	method  string
}

func suites() []suite {
	// The rush days have more work than fits, and so no gap.
	const notRush = `^(bakery|grocery|meals|wholesale)`
	return []suite{
		{name: "days", file: "days", seconds: 10},
		{name: "days-40", file: "days", match: `-40$`, seconds: 30},
		{name: "days-100", file: "days", match: notRush + `-100$`, seconds: 30},
		{name: "days-250", file: "days", match: notRush + `-250$`, seconds: 60},
		{name: "days-full", file: "days-full", match: notRush, seconds: 30},
		{name: "days-rush", file: "days", match: `^rush-\d{3}$`, seconds: 30},
		{name: "hernandez", file: "hernandez", seconds: 60},
		{name: "hernandez-paper", file: "hernandez", match: `^R2..-25`, seconds: 60, method: "paper"},
		{name: "unrounded", file: "unrounded", seconds: 60},
		{name: "paradiso", file: "paradiso", seconds: 60},
		{name: "fleet", file: "fleet", seconds: 60},
		{name: "no-limit", file: "no-limit", seconds: 60},
		{name: "hundred", file: "hundred", seconds: 60},
		{name: "hundred-heuristic", file: "hundred", seconds: 10, method: "heuristic"},
		{name: "vrptw-small", file: "vrptw", match: `-(25|50)$`, seconds: 60},
		{name: "vrptw-100", file: "vrptw", match: `-100$`, seconds: 60},
		{name: "release-100", file: "release", match: `^[^_]*$`, seconds: 10},
		{name: "release-100-bound", file: "release", match: `^[^_]*$`, seconds: 60},
		{name: "release-200", file: "release", match: `_2_`, seconds: 30},
		{name: "homberger-200", file: "homberger", match: `_2_`, seconds: 30},
		{name: "homberger-400", file: "homberger", match: `_4_`, seconds: 30},
		{name: "homberger-1000", file: "homberger", match: `_10_`, seconds: 60},
		{name: "variants", file: "variants", seconds: 30},
		{name: "rules-trip", file: "rules", match: `^trip`, seconds: 10},
		{name: "rules-day", file: "rules", match: `^day`, seconds: 2},
		{name: "scale"},
	}
}

func suiteNames() string {
	var names []string
	for _, s := range suites() {
		names = append(names, s.name)
	}
	return strings.Join(names, ", ")
}

// chooseSuites takes a name for its suite or, where there is none, for all the suites of that file.
func chooseSuites(names []string) ([]suite, error) {
	if len(names) == 0 {
		return suites(), nil
	}
	var chosen []suite
	for _, name := range names {
		found := slices.DeleteFunc(suites(), func(s suite) bool { return s.name != name })
		if len(found) == 0 {
			found = slices.DeleteFunc(suites(), func(s suite) bool { return s.file != name })
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("no set is called %q; there are %s", name, suiteNames())
		}
		chosen = append(chosen, found...)
	}
	return chosen, nil
}

// A benchCase is one run of tripd solve, and what is known of its answer.
type benchCase struct {
	name, path string
	// flags shape the problem; method and limit shape the search.
	flags  []string
	method string
	limit  time.Duration
	known  known
}

// known is the best answer published.
type known struct {
	// cost is 0 where no plan is known.
	cost               float64
	left               model.Priority
	proven, infeasible bool
}

func (s suite) cases(opt *options) ([]benchCase, error) {
	if s.file == "" {
		return generatedCases(opt)
	}
	if opt.data == "" {
		return nil, fmt.Errorf("the set %s needs a data folder: -data DIR, or make bench DATA=DIR", s.name)
	}
	path := filepath.Join(opt.data, "cases", s.file+".csv")
	rows, err := readRows(path)
	if err != nil {
		return nil, err
	}
	var cases []benchCase
	match := regexp.MustCompile(s.match)
	for _, row := range rows {
		if !match.MatchString(row["name"]) || !opt.only.MatchString(row["name"]) {
			continue
		}
		k, err := parseKnown(row)
		if err != nil {
			return nil, fmt.Errorf("%s, case %s: %w", path, row["name"], err)
		}
		cases = append(cases, benchCase{
			name: row["name"], path: filepath.Join(opt.data, row["file"]), flags: strings.Fields(row["flags"]),
			method: s.method, limit: cmp.Or(opt.limit, time.Duration(s.seconds)*time.Second), known: k,
		})
	}
	return cases, nil
}

// readRows returns each row of a CSV file by its header's names.
func readRows(path string) ([]map[string]string, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	records, err := csv.NewReader(f).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var rows []map[string]string
	for i := 1; i < len(records); i++ {
		row := map[string]string{}
		for column, name := range records[0] {
			row[name] = records[i][column]
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func parseKnown(row map[string]string) (known, error) {
	left, err := strconv.Atoi(cmp.Or(row["unserved"], "0"))
	k := known{left: model.Priority(left), proven: row["proven"] == "yes", infeasible: row["value"] == "infeasible"}
	if err == nil && !k.infeasible {
		k.cost, err = strconv.ParseFloat(cmp.Or(row["value"], "0"), 64)
	}
	return k, err
}

// generatedCases are days whose limit is the time promised for a first full plan.
func generatedCases(opt *options) ([]benchCase, error) {
	var cases []benchCase
	for _, size := range []struct {
		orders int
		limit  time.Duration
	}{{100, time.Second}, {1000, time.Second}, {10_000, 15 * time.Second}} {
		name := fmt.Sprintf("day-%d", size.orders)
		if !opt.only.MatchString(name) {
			continue
		}
		text, err := json.Marshal(generate.Day(generate.Options{Orders: size.orders}))
		if err != nil {
			return nil, err
		}
		path := filepath.Join(opt.scratch, name+".json")
		if err := os.WriteFile(path, text, 0o600); err != nil {
			return nil, err
		}
		cases = append(cases, benchCase{name: name, path: path, limit: cmp.Or(opt.limit, size.limit)})
	}
	return cases, nil
}
