package page

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestNamesSortAsPeopleSortThem(t *testing.T) {
	want := []string{"", "7", "bike", "van02", "Van3", "van10", "van10b", "van99999999999999999999999"}
	got := slices.Clone(want)
	slices.Reverse(got)
	if slices.SortFunc(got, compareNames); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestVehiclesInARowHaveTheirOwnColours(t *testing.T) {
	seen := map[int]bool{}
	for i := range hues {
		seen[hue(fmt.Sprint("van", i+1))] = true
	}
	for h := range hues {
		if !seen[h] || !strings.Contains(string(assets().Style), fmt.Sprintf(".hue%d ", h)) {
			t.Errorf("colour %d is not used, or not in the style sheet", h)
		}
	}
}

func TestTodayComesFirstOnEachDepotsCalendar(t *testing.T) {
	var days Days
	for _, date := range []string{"2027-01-10", "2027-01-14", "2027-01-11", "2027-01-13", "2027-01-12"} {
		days.Days = append(days.Days, Day{Depot: "dairy", Date: date, Timezone: "Pacific/Auckland"})
	}
	var got []string
	for _, d := range days.On(time.Date(2027, 1, 11, 20, 0, 0, 0, time.UTC)).Dates {
		got = append(got, d.When+d.Date[8:])
	}
	if want := "Today12 Tomorrow13 14 11 10"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestCallRingsTheFirstNumber(t *testing.T) {
	for phone, want := range map[string]string{
		"+49 (0)341 555-01": "tel:+4934155501", "Tel. 0341/55501 or 0171 2": "tel:034155501", "0341 1; 0171 2": "tel:03411",
		"ask at the gate": "", "javascript:alert()": "",
	} {
		if got := (driverView{}).Call(phone); string(got) != want {
			t.Errorf("%q: got %q, want %q", phone, got, want)
		}
	}
}
