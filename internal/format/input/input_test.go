package input_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/model"
)

const problem = `{"date": "2027-01-12", "timezone": "Europe/Berlin",
"depot": {"id": "d", "lat": 52.5, "lon": 13.4, "open": "05:00", "close": "14:00"},
"vehicles": [{"id": "van", "capacity": {"kg": 400}, "shift": ["05:00", null], "max_trips": 4.0}],
"orders": [{"id": "A", "name": "„Groß“ Café \u20ac", "lat": 52.55, "lon": 13.38, "priority": 2, "release": null},
{"id": "B", "demand": {"kg": 1e1}, "windows": [["06:00", "07:30"]], "skills": []}],
"travel": {"locations": ["d", "A", "B"], "durations": [[0,1,2],[1,0,3],[2,3,0]], "distances": [[0,1,2],[1,0,3],[2,3,0]]}}
`

func readDay(texts ...string) (*model.Spec, error) {
	var files []*input.File
	for _, text := range texts {
		f, err := input.Read("f", strings.NewReader(text))
		if err != nil {
			return nil, err
		}
		files = append(files, f)
	}
	spec, _, err := input.Day(files, nil, func(*model.Spec) error { return nil })
	return spec, err
}

func mustReadDay(t testing.TB, texts ...string) *model.Spec {
	t.Helper()
	spec, err := readDay(texts...)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func TestEncodings(t *testing.T) {
	want := mustReadDay(t, problem)
	if want.Orders[0].Name != "„Groß“ Café €" || *want.Vehicles[0].MaxTrips != 4 || want.Orders[1].Demand["kg"] != 10 {
		t.Fatalf("got %+v", want)
	}
	texts := []string{strings.ReplaceAll(problem, "\n", "\r") + "\x1a", strings.Replace(problem, "ß", "\xdf", 1)}
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		text, err := e.NewEncoder().String(strings.ReplaceAll(problem, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, text)
	}
	for i, text := range texts {
		if got := mustReadDay(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("text %d gave %+v", i, got)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	edit := func(from, to string) string { return strings.Replace(problem, from, to, 1) }
	for want, text := range map[string]string{
		`f line 5: orders[1]: unknown field "window"; the nearest known one is "windows"`: edit("windows", "window"),
		`depot: unknown field "LAT"; the nearest known one is "lat"`:                      edit("lat", "LAT"),
		`unknown field "Rejected"`:                         edit(`"priority"`, `"Rejected"`),
		`the field "lat" appears twice`:                    edit("lon", "lat"),
		`f line 3: vehicles[0].capacity.kg "400": must be`: edit("400", `"400"`),
		"must be a list of 2 entries":                      edit("null]", `null, "09:00"]`),
		"orders[1].id 7: must be text":                     edit(`"B"`, "7"),
		"travel.durations[1] [1,true,3]: entry 1":          edit("[1,0,3]", "[1,true,3]"),
		"f line 2: is not valid JSON at column 20":         edit(`"d",`, `"d";`),
		"unexpected end":                                   problem[:100],
		"after top-level value":                            problem + "{}",
		"must be an object":                                "[]",
		"f line 5: orders[1].skills[0]: nesting":           edit("[]", strings.Repeat("[", 40)+strings.Repeat("]", 40)),
		"f line 1: nesting is past the limit":              strings.Repeat("[", 100_000),
		"orders: has too many entries":                     `{"orders": [` + strings.Repeat("{},", model.MaxOrders) + "{}]}",
		"f: is empty":                                      "\ufeff \n",
		"line 2 holds a NUL":                               "order\nA\x00B",
		"line 2 is neither UTF-8 nor Windows-1252":         "order\n\xcf\xf0\xe8\xe2\xe5\xf2",
		"old .xls":                "\xd0\xcf\x11\xe0",
		"no header row":           "Dear driver,\nhello",
		"no file lists a vehicle": "order\nA",
	} {
		if _, err := readDay(text); !isInputError(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAWrongTypeRejectsOnlyItsOrder(t *testing.T) {
	spec := mustReadDay(t, strings.Replace(problem, `"priority": 2`, `"priority": 1.5`, 1))
	want := &model.Rejection{Reason: model.ReasonInvalid, Detail: "priority 1.5: must be a whole number"}
	if !reflect.DeepEqual(spec.Orders[0].Rejected, want) || spec.Orders[1].Rejected != nil {
		t.Errorf("got %+v", spec.Orders)
	}
}

func TestSheetsJoinTheDayAndShareItsUnits(t *testing.T) {
	spec := mustReadDay(t, "order,buns\nC,12", problem, "vehicle,capacity buns\nbike,50")
	if len(spec.Orders) != 3 || spec.Orders[2].Demand["buns"] != 12 || spec.Vehicles[1].Capacity["buns"] != 50 {
		t.Errorf("got %+v", spec)
	}
}

func TestAHugeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.json")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, input.MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := input.Open(path); !isInputError(err) || !strings.Contains(err.Error(), "256 MiB") {
		t.Errorf("got %v", err)
	}
}

func isInputError(err error) bool {
	_, ok := errors.AsType[*model.InputError](err)
	return ok
}
