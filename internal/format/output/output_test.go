package output

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"os"
	"strings"
	"testing"
	"unicode"

	"github.com/tripd/tripd/internal/testing/formattest"
	"github.com/tripd/tripd/model"
)

var update = flag.Bool("update", false, "rewrite the files in testdata")

func written(t *testing.T, f Format, p *model.Problem, plan *model.Plan) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, f, p, plan); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTheDayInEachFormat(t *testing.T) {
	p, plan := formattest.Day(t, nil)
	compareWithFiles(t, "day", p, plan)
	p, plan = formattest.WorkingDay(t, nil)
	compareWithFiles(t, "working-day", p, plan)
}

func compareWithFiles(t *testing.T, name string, p *model.Problem, plan *model.Plan) {
	for _, f := range []Format{Table, CSV, GeoJSON} {
		got, file := written(t, f, p, plan), "testdata/"+name+"."+string(f)
		if *update {
			if err := os.WriteFile(file, []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(file); err != nil || got != string(want) {
			t.Errorf("%s differs (%v):\n%s", file, err, got)
		}
	}
}

func TestTheDriversTextStaysTextInEachFormat(t *testing.T) {
	p, plan := formattest.WorkingDay(t, func(s string) string { return "=<i>\x1b" + s })
	for f, mark := range map[Format]string{Table: `=<i>\x1b`, CSV: `'=<i>\x1b`, HTML: "=&lt;i&gt;\x1b", GeoJSON: `=\u003ci\u003e\u001b`} {
		got := written(t, f, p, plan)
		for _, text := range []string{"3 Mill Lane", "020 0000", "side door", "early shift", "south"} {
			if n := strings.Count(got, mark+text); n == 0 || n != strings.Count(got, text) {
				t.Errorf("%s has %q %d times, and %d times as text", f, text, strings.Count(got, text), n)
			}
		}
	}
}

func TestThePageShowsTheWorkingDay(t *testing.T) {
	p, plan := formattest.WorkingDay(t, nil)
	page := written(t, HTML, p, plan)
	for _, want := range []string{"Break 09:00–09:15", "Waits 15 min for a dock", "collect 4 crates", "10 min late", "Base south", "finish <b>08:45"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestJSONReadsBack(t *testing.T) {
	_, plan := formattest.Day(t, nil)
	text := written(t, JSON, nil, plan)
	var back model.Plan
	if err := json.Unmarshal([]byte(text), &back); err != nil || back.Cost != 25 || written(t, JSON, nil, &back) != text {
		t.Errorf("%v in\n%s", err, text)
	}
}

func TestUsersTextCannotSteerATerminal(t *testing.T) {
	p, plain := formattest.Day(t, nil)
	lines := strings.Count(written(t, Table, p, plain), "\n")
	p, plan := formattest.Day(t, func(s string) string { return s + "\x1b[2J\n\r\t\u009b\u202e\u2028%s" })
	table := written(t, Table, p, plan)
	if strings.Count(table, "\n") != lines || !strings.Contains(table, `Hotel\x1b[2J\n\r\t\u009b\u202e\u2028%s`) {
		t.Errorf("control characters are not spelt out:\n%s", table)
	}
	for _, r := range table {
		if r != '\n' && !unicode.IsPrint(r) {
			t.Fatalf("the table holds %U", r)
		}
	}
}

func TestCSVCellsNeverRunAsFormulas(t *testing.T) {
	for _, lead := range []string{"=", "+", "-", "@", "\t", "\r", "  =", "\n=", "＝"} {
		p, plan := formattest.Day(t, func(s string) string { return lead + s + `",` })
		rows, err := csv.NewReader(strings.NewReader(written(t, CSV, p, plan))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows {
			for _, cell := range row {
				if strings.HasSuffix(cell, `",`) && !strings.HasPrefix(cell, "'"+lead) {
					t.Errorf("cell %q is not marked as text", cell)
				}
			}
		}
		if order, lon := rows[1][3], rows[1][6]; order != "'"+lead+`A",` || lon != "-79.38" {
			t.Errorf("order %q, lon %q: text must be kept, and a number stay a number", order, lon)
		}
	}
}

func TestEveryFormatCopesWithLittleToShow(t *testing.T) {
	for name, strip := range map[string]func(*model.Problem, *model.Plan){
		"orders and vehicles since deleted": func(p *model.Problem, _ *model.Plan) { p.Orders, p.Vehicles = nil, nil },
		"a depot without coordinates":       func(p *model.Problem, _ *model.Plan) { p.Depot.Position = nil },
		"no plan":                           func(_ *model.Problem, plan *model.Plan) { *plan = model.Plan{Status: model.Infeasible} },
		"an empty day":                      func(_ *model.Problem, plan *model.Plan) { *plan = model.Plan{Status: model.Optimal} },
		"a benchmark's units, all times 0":  func(p *model.Problem, _ *model.Plan) { p.Date, p.Units.Zone = "", nil },
		"one place for everything": func(p *model.Problem, _ *model.Plan) {
			for i := range p.Orders {
				p.Orders[i].Position = p.Depot.Position
			}
		},
	} {
		for _, f := range Formats() {
			p, plan := formattest.Day(t, nil)
			strip(p, plan)
			text := written(t, Format(f), p, plan)
			if text == "" || strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || strings.Contains(text, "Zgotmpl") {
				t.Errorf("%s as %s:\n%s", name, f, text)
			}
		}
	}
}

func TestAnUnknownFormatIsAnInputError(t *testing.T) {
	err := new(Format).Set("xml")
	if _, ok := errors.AsType[*model.InputError](err); !ok || err.Error() != `format "xml": use one of table, json, csv, geojson, html` {
		t.Errorf("got %v", err)
	}
}

func BenchmarkHTML10000(b *testing.B) {
	p, plan := formattest.Day(b, nil)
	for len(plan.Vehicles) < 10_000/3 { // red has three stops
		plan.Vehicles = append(plan.Vehicles, plan.Vehicles[0])
	}
	for b.Loop() {
		if err := Write(io.Discard, HTML, p, plan); err != nil {
			b.Fatal(err)
		}
	}
}
