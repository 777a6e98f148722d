package sheet_test

import (
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/format/sheet"
)

// readWith takes choices as the flag has them.
func readWith(day sheet.Day, text string, choices ...string) (*sheet.Contents, error) {
	day.Columns = sheet.Mapping{}
	for _, choice := range choices {
		title, meaning, _ := strings.Cut(choice, "=")
		day.Columns[title] = meaning
	}
	if err := day.Columns.Validate(); err != nil {
		return nil, err
	}
	c, err := sheet.ReadCSV("f.csv", text, day)
	if err == nil {
		err = day.Columns.Unmatched(c.Columns)
	}
	return c, err
}

// expectAll reads each case: a sheet, what its summary must hold, and any choices.
func expectAll(t *testing.T, day sheet.Day, cases [][]string) {
	t.Helper()
	for _, c := range cases {
		if got := summary(readWith(day, c[0], c[2:]...)); !strings.Contains(got, c[1]) {
			t.Errorf("%q %q\ngave %s\nwant %s", c[0], c[2:], got, c[1])
		}
	}
}

func TestTheUserSettlesWhatAColumnMeans(t *testing.T) {
	const foreign = "Tilaus;Aika;Kesto;Korit;Reitti\nA;8:00-9:00;5;3;7"
	expectAll(t, day, [][]string{
		{foreign, `--column 'Tilaus=order_id'`},
		{
			foreign, `{"id":"A","demand":{"crates":3},"windows":[["08:00","09:00"]],"service":300}`,
			"tilaus=id", "Aika=windows", " KESTO =service:min", "Korit=demand:Crates", "Reitti=ignore",
		},
		{"order;T;T\nA;8:00;9:00", `[["08:00","09:00"]]`, "T=window_start", "T (2)=window_end"},
		{"order;;kg\nA;8:00;1", `[["","08:00"]]`, "column 2=window_end_2"},
		{"order;Beleg\nA;7", `{"id":"7"}`, "Beleg=id"},
		{"id;kg\nv;7", `"capacity":{"kg":7}`, "id=vehicle_id"},
		{"vehicle;Korit\nv;7", `"capacity":{"crates":7}`, "Korit=demand:crates"},
		{"order;kg\nA;7", `"demand":{"kg":7}`, "kg=capacity:kg", "orders:kg=auto"},
		{"order;Kesto\nA;300", "--column 'Kesto=service:min'", "Kesto=service"},
		{"order;Kesto\nA;5", "the unit must be one of min, s, h", "Kesto=service:kg"},
		{"order;Kesto\nA;5", `the nearest is "service"`, "Kesto=servise"},
		{"order;colour\nA;red", `no sheet has a column of that title; the nearest is "colour"`, "color=notes"},
		{"order;Driver's ETA\nA;8:00", `--column 'Driver'\''s ETA=ignore'`},
	})
}

func TestEveryOfferedMeaningIsTakenAndShownAsItIs(t *testing.T) {
	for subject, id := range map[string]string{"orders": "order", "vehicles": "vehicle"} {
		for _, meaning := range sheet.Meanings(subject) {
			c, err := readWith(day, id+";X\n", "X="+meaning)
			if err != nil || c.Columns[1].Meaning != meaning {
				t.Errorf("%s of %s gave %+v, %v", meaning, subject, c, err)
			}
		}
	}
}

func TestADoubtfulUnitIsNeverGuessed(t *testing.T) {
	expectAll(t, day, [][]string{
		{"order,Stop time\nA,10\nB,45\nC,180", `45 may be minutes, seconds or hours; settle it with --column 'Stop time=service:min' or`},
		{"order,Stop time\nA,10", "the rest is understood as orders: order=id"},
		{"order,Stop time\nA,10", `"service":10`, "Stop time=service:s"},
		{"order,service,loading\nA,90,20\nB,30,0\nC,240,45", `"service":90,"loading":20`},
		{"order,service\nA,0", `{"id":"A"}`},
		{"order,max_ride\nA,45", "max_ride:min"},
		{"order,from,to\nA,1080,1200", "1080 may be a clock time, or the minutes after midnight (18:00)"},
		{"order,from,to\nA,1020,1110", "--column 'from=window_start:hhmm' or --column 'from=window_start:min'"},
		{"order,from,to\nA,1020,1110", `[["17:00","18:30"]]`, "from=window_start:min"},
		{"order,from,to\nA,830,1110", `[["08:30","11:10"]]`, "to=window_end:hhmm"},
		{"order,from,to\nA,28800,36000", "window_start:s"},
		{"order,from,to\nA,8.5,10", `[["08:30","10:00"]]`, "from=window_start:h"},
		{"order,from,to\nA,1000,1230", `[["10:00","12:30"]]`},
		{"order,from,to\nA,0900,1020", `[["09:00","10:20"]]`},
		{"order,from,to\nA,8,12", `[["08:00","12:00"]]`},
	})
}
