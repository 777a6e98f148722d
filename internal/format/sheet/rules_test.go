package sheet_test

import (
	"strings"
	"testing"
)

func TestTheRulesOfAWorkingDay(t *testing.T) {
	for text, want := range map[string]string{
		"order;pickup_crates;Empties (kg);crates\nA;4;1,5;2": `"demand":{"crates":2},"pickup":{"crates":4,"kg":1.5}`,
		"order;pickup\nA;3 loaves":                           `"pickup":{"Loaves":3}`,
		"order;pickup_vials\nA;3":                            `"pickup":{"vials":3}`,
		"order;pickup_kg;kg\nA;2e12;1":                       `row 2: column "pickup_kg" value 2e+12`,
		"order;pickup_time\nA;8:00":                          `column "pickup_time": is unknown`,
		"order;max_ride_back_min;setup_s;max late;late_cost_per_hour\nA;60;240;15 min;60 €": `"max_ride_back":3600,"setup":240,"max_late":900,"late_cost_per_hour":60`,
		"order;vehicle\nA;north, south": `"vehicles":["north","south"]`,
		"order;Street;ZIP;Town;Phone;Notes;Comment\nA;Uferweg 3;01067;Dresden;'0351000;side door;ring": `"address":"Uferweg 3, 01067, Dresden","phone":"0351000","notes":"side door; ring"`,
		"vehicle;base;driver;max_stops;speed_factor\nv;south;early shift;20;90%":                       `"base":"south","driver":"early shift","max_stops":20,"speed_factor":0.9`,
		"vehicle;max_hours;max_km;preloaded;returns\nv;9;140;yes;no":                                   `"max_duration":32400,"max_distance":140000,"preloaded":true,"returns":false`,
		"vehicle;max_duration;max_distance\nv;32400;140000":                                            `"max_duration":32400,"max_distance":140000`,
		"vehicle;max_duration\nv;9":                                                                    "9 may be minutes, seconds or hours",
		"vehicle;range\nv;140":                                                                         "--column 'range=max_distance:km'",
		"vehicle;cost_per_hour;idle_cost_per_hour\nv;20;21":                                            `column "idle_cost_per_hour" value 21: must be at most`,
		"vehicle,breaks\nv,30 min at 11:30-13:00; 0.25 h after 3-4.5 h":                                `[{"duration":1800,"window":["11:30","13:00"]},{"duration":900,"worked":[10800,16200]}]`,
		"vehicle,breaks\nv,45 min at 12:00":                                                            `[{"duration":2700,"window":["12:00","12:00"]}]`,
		"vehicle\tbreaks\nv\t" + `[{"duration": 900, "worked": [0, 60]}]`:                              `[{"duration":900,"worked":[0,60]}]`,
		"vehicle,breaks\nv,30 min":                                                                     `must be like "30 min at 11:30-13:00"`,
		"vehicle,breaks\nv,30 at 12:00":                                                                "is ambiguous",
		"vehicle,breaks\nv,30 min after 5-4 h":                                                         `column "breaks" value 18000 to 14400: ends before it starts`,
	} {
		if got := readCSV(text); !strings.Contains(got, want) {
			t.Errorf("%q\ngave %s\nwant %s", text, got, want)
		}
	}
}
