package sheet_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/format/sheet"
	"github.com/tripd/tripd/model"
)

var day = sheet.Day{Depot: "bakery", Date: "2027-01-12", Timezone: "Europe/Berlin", Units: []string{"Loaves"}}

// summary is the JSON of all the rows, or else the text of all the faults.
func summary(c *sheet.Contents, err error) string {
	if err == nil {
		err = c.Err()
	}
	if err != nil {
		return err.Error()
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	for _, o := range c.Orders {
		err = encoder.Encode(o)
	}
	for _, v := range c.Vehicles {
		err = encoder.Encode(v)
	}
	if err != nil {
		return err.Error()
	}
	return strings.TrimSpace(out.String())
}

func readCSV(text string) string { return summary(sheet.ReadCSV("f.csv", text, day)) }

const cafe = `{"id":"007","name":"Café, Nord","lat":52.55,"lon":13.385,"demand":{"kg":12.5},"windows":[["08:00","13:30"]],"service":240}`

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{
		"id,name,lat,lon,demand_kg,window_start,window_end,service\n007,\"Café, Nord\",52.55,13.385,12.5,08:00,13:30,240\n",
		"Order No.;Customer;Latitude;LNG;Weight (kg);From;To;Service (min)\n007;Café, Nord;52,55;13,385;12,5;08.00;13.30;4",
		"Orders; Tuesday, 12 January\n\n\tID\tNAME\tlat\tlon\tkg\tWindowStart\tWindowEnd\tservice_s\n\t\t\n\t007\tCafé, Nord\t52.55\t13.385\t12.5 kg\t8:00 AM\t1:30 p.m.\t4 min\t\t\n",
		"sep=|\nid|name|lat|lon|demand|time window|service time|Email\n=\"007\"|Cafe\u0301, Nord\u00a0|52.55°|13.385|kg=12.5|8:00 – 13:30|0:04:00|ring twice\n# a remark\n---\n",
		"No., id, name, lat, lon, demand.kg, earliest, latest, service, date, depot\n1, '007, \"Café, Nord\" , 52.55, 13.385, \"12,5\", 0.333333333, 0.5625, 2.4E+02, 12.01.2027, bakery\n",
		"id,name,lat,lon,demand,window_start,window_end,service,release\n007,\"Café, Nord\",52.55,13.385,\"{\"\"kg\"\": 12.5}\",2027-01-12 08:00:00,1/12/2027 1:30 PM,240,NULL\n",
	} {
		if got := readCSV(text); got != cafe {
			t.Errorf("%q\ngave %s", text, got)
		}
	}
}

func TestCells(t *testing.T) {
	for _, c := range [][3]string{
		{"release", "12:15 AM", `"release":"00:15"`},
		{"release", "12 pm", `"release":"12:00"`},
		{"release", "0830", `"release":"08:30"`},
		{"release", "8h30", `"release":"08:30"`},
		{"release", "25:00:30", `"release":"25:00:30"`},
		{"release", "46399.75", `"release":"18:00"`},
		{"release", "2027-01-13 01:00", `"release":"25:00"`},
		{"release", "11.01.2027 22:00", `"release":"2027-01-11T22:00:00+01:00"`},
		{"release", "2027-01-12 07:00:00+00", `"release":"2027-01-12T07:00:00Z"`},
		{"release", "8.5", "must be a time of day"},
		{"release", "13:00 PM", "must be a time of day"},
		{"release", "0.25", "is ambiguous"},
		{"release", "03/04/2027 08:00", "ambiguous between day and month"},
		{"windows", "6:00-7:30, 10:00 to 11:00", `[["06:00","07:30"],["10:00","11:00"]]`},
		{"windows", "1-3 pm", "is ambiguous"},
		{"window 2 end;window_start_2;to", "11:00;10:00;7:00", `[["","07:00"],["10:00","11:00"]]`},
		{"from;to", "9:00;8:00", `row 2: column "from" and column "to" value 09:00 to 08:00: ends before`},
		{"kg", "1.234,5", `"kg":1234.5`},
		{"kg", "1 234", `"kg":1234`},
		{"kg", "0,125", `"kg":0.125`},
		{"kg", "1.234", `row 2: column "kg" value "1.234": is ambiguous`},
		{"kg;m3", "1.234;0,5", `"kg":1234`},
		{"kg;m3", "1.234;0.5", `"kg":1.234`},
		{"kg;lat;lon", "1,234;52,5;13,4", `"kg":1.234`},
		{"kg;lat;lon", "1.234;52.5;13.4", "is ambiguous"},
		{"kg", "5 lb", "must be a number of kg"},
		{"kg", "−5", "must not be negative"},
		{"kg", "#REF!", "formula"},
		{"demand", "3", `"load":3`},
		{"demand", "12,5 kg, 3 crates", `{"crates":3,"kg":12.5}`},
		{"Load zone;Load (kg)", "4;3", `{"kg":3}`},
		{"LOAVES", "3", `"Loaves":3`},
		{"Volume (m³)", "3", `"m3":3`},
		{"service", "4:00", "is ambiguous"},
		{"max ride (h);loading", "1,5;4,1 min", `"loading":246,"max_ride":5400`},
		{"priority", "2.0", `"priority":2`},
		{"priority", "1.5", "whole number"},
		{"skills", "{chilled, tail lift}", `["chilled","tail lift"]`},
		{"name", `"Nord" bakery`, `"name":"\"Nord\" bakery"`},
		{"name", "\"Nord\nB;\"Süd\"", "row 2: column 2: has a quote that is never closed"},
		{"name", "Nord;Süd", "more cells than the header's 2"},
		{"date", "2027-01-13", "is not the service day"},
		{"depot", "other", `is not the depot "bakery"`},
		{"location", "1.23457E+11", "dropped some of its digits"},
		{"priorty", "1", `column "priorty": is unknown; the nearest known one is "priority"`},
		{"Gross weight", "1", "is unknown"},
		{"ETA", "08:00", "holds times of day"},
		{"lat;Latitude", "1;2", "means the same as"},
	} {
		if got := readCSV("order;" + c[0] + "\nA;" + c[1]); !strings.Contains(got, c[2]) {
			t.Errorf("%q gave %s", c, got)
		}
	}
}

func TestAPlainCSVMeansItsPointsAsDecimals(t *testing.T) {
	if got := readCSV("order,kg\nA,1.234"); !strings.Contains(got, `"kg":1.234`) {
		t.Error(got)
	}
	if got := readCSV("order,kg\nA,\"1,234\""); !strings.Contains(got, "ambiguous") {
		t.Error(got)
	}
}

func TestVehicles(t *testing.T) {
	c, err := sheet.ReadCSV("f.csv", "Van;Capacity (kg);Max crates;Shift;Skills;Max trips;Fixed cost;Cost/km;Hourly rate;Active\n"+
		"01;400;60;5:00-13:00;chilled;4;50 €;0,40;22;yes\n02;;;;;;;;;no\n", sheet.Day{})
	want := `{"id":"01","capacity":{"crates":60,"kg":400},"shift":["05:00","13:00"],"skills":["chilled"],"max_trips":4,"fixed_cost":50,"cost_per_km":0.4,"cost_per_hour":22}`
	if got := summary(c, err); got != want || fmt.Sprint(c.Inactive, c.HasOrders, c.HasVehicles) != "[02] false true" {
		t.Errorf("got %s from %+v", got, c)
	}
	for text, want := range map[string]string{
		"vehicle,max_speed\nv,100":          `column "max_speed": is unknown`,
		"id,kg\nv,100":                      "could be of orders or of vehicles",
		"vehicle,fixed_cost\nv,-1\nw,a lot": "row 2: column \"fixed_cost\" value -1: must not be negative\nf.csv row 3",
	} {
		if _, err := sheet.ReadCSV("f.csv", text, day); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v", text, err)
		}
	}
}

func TestEveryBadRowIsListedAndKept(t *testing.T) {
	text := "order,lat,lon,kg,colour\nA,200,1,1,red\n\nB,1,1,1\nC,1,x,-1\nTotal,,,1\n"
	c, err := sheet.ReadCSV("f.csv", text, day)
	if err != nil {
		t.Fatal(err)
	}
	want := `f.csv row 2: column "lat" value 200: must be from -90 to 90
f.csv row 5: column "lon" value "x": must be a number
f.csv row 5: column "kg" value "-1": must not be negative`
	if got := summary(c, nil); got != want || len(c.Warnings) != 2 {
		t.Errorf("got %s, warning %q", got, c.Warnings)
	}
	if len(c.Orders) != 3 || c.Orders[0].Rejected == nil || c.Orders[1].Rejected != nil || c.Orders[2].Rejected == nil {
		t.Errorf("got %+v", c.Orders)
	}
	_, err = sheet.ReadCSV("f.csv", "order,kg\nA,x\n,1\nA,1", day)
	if err == nil || strings.Count(err.Error(), "f.csv row") != 3 || !strings.Contains(err.Error(), "duplicate of row 2") {
		t.Errorf("rows without an id of their own gave %v", err)
	}
}

func TestLimits(t *testing.T) {
	for _, text := range []string{
		"order\n" + strings.Repeat("A\n", 2*model.MaxOrders),
		"order\nA" + strings.Repeat(",x", 2*sheet.MaxColumns),
	} {
		if got := readCSV(text); !strings.Contains(got, "the limit is") {
			t.Errorf("got %.200s", got)
		}
	}
}
