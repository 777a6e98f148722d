package sheet_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/format/sheet"
	"github.com/tripd/tripd/model"
)

var withVans = sheet.Day{Date: day.Date, Timezone: day.Timezone}.WithFleet([]model.VehicleSpec{
	{ID: "east", Driver: "Late shift", Capacity: map[string]float64{"kg": 500}, Skills: []string{"tail_lift"}},
	{ID: "west", Capacity: map[string]float64{"kg": 500}},
})

func TestOtherPlannersTemplates(t *testing.T) {
	expectAll(t, withVans, [][]string{
		{
			"Order ID,Order type,Date,Priority,Assigned to,Location name,Address,Latitude,Longitude,Duration,TW from,TW to,Weight,Vehicle features\n" +
				"71,P,12/01/2027,H,East,Mill,2 Mill Lane,52.5,13.4,20,09:00,11:00,40,Tail lift",
			`"name":"Mill","lat":52.5,"lon":13.4,"windows":[["09:00","11:00"]],"service":1200,"skills":["tail_lift"],"priority":3,"vehicles":["east"],"pickup":{"kg":40}`,
		},
		{
			"Recipient_Name,Recipient_Phone,Address_Line1,City/Town,State/Province,Postal_Code,Task_Details,Pickup,completeAfter,completeBefore,Quantity,ServiceTime\n" +
				"Mill,555 0100,2 Mill Lane,Salem,OR,97301,gate 2,TRUE,01/12/2027 09:00,01/12/2027 11:00,4,10",
			`"windows":[["09:00","11:00"]],"service":600,"pickup":{"kg":4},"address":"2 Mill Lane, Salem, OR, 97301","phone":"555 0100","notes":"gate 2"`,
			"Quantity=demand:kg",
		},
		{"Alias,Address,Service Time,Time Window Start,Time Window End\nMill,2 Mill Lane,10,9:00,11:00", "--column 'Service Time=service:min'"},
		{"Job Reference Number,Customer ID,Customer Name,GPS,Priority\n,K9,Mill,\"52.5, 13.4\",regular", `"name":"Mill","lat":52.5,"lon":13.4,"priority":2`},
		{"Address\n2 Mill Lane", `"address":"2 Mill Lane"`},
		{"Name,Type,Payload (kg),tw_start,tw_end,Anzahl\nbike,cargo,80,8:00,12:00,2", `{"id":"bike-2","capacity":{"kg":80},"shift":["08:00","12:00"]}`},
		{"type,capacity_kg,count\nvan,80,2\nvan,90,2", `{"id":"van-2","capacity":{"kg":80}}` + "\n" + `{"id":"van-3","capacity":{"kg":90}}`},
		{"id,latitude,longitude,capacity\nv,52.5,13.4,9", "says where a vehicle is"},
		{"id,latitude,longitude,capacity\nv,52.5,13.4,9", `"capacity":{"load":9}`, "latitude=ignore", "longitude=ignore"},
		{"No;X;Y;Demand;Ready time\n1;40;50;3;9:00", "points on a plane"},
	})
}

func TestAColumnThatCouldBeARuleIsNotDropped(t *testing.T) {
	for _, cell := range []string{
		"9am-1pm", "9.30 - 11.00", "9-11", "0900-1100", "2027-01-12T09:00:00Z", "9 Uhr", "before 11", "morning", "12.01.2027",
		"12", "1,5", "20 min", "yes", "Cancelled", "Pick-up", "East", "late shift", "Tail lift",
	} {
		if got := summary(readWith(withVans, "order;Muuta\nA;"+cell)); !strings.Contains(got, "--column 'Muuta=ignore'") {
			t.Errorf("%q gave %s", cell, got)
		}
	}
	expectAll(t, withVans, [][]string{
		{"order,Vehicle type\nA,small", "suggests a rule"},
		{"order,Pickup address\nA,Mill Lane", "suggests a rule"},
		{"vehicle,Price\nv,90", "holds figures"},
		{"vehicle,Condition\nv,in repair", "not to be planned"},
		{"order,Delivery time\nA,9:00", "--column 'Delivery time=window_end'"},
		{"order,Load #1\nA,3", "--column 'Load #1=demand:kg'"},
	})
}

func TestTheOfficesOwnColumnsAreStillIgnored(t *testing.T) {
	const text = "order;Invoice no;Price;Created at;Order date;Paid;Sales rep;Floor;EAN;Type;Product;Empty;Customer ID\n" +
		"A;2291;14,50;2027-01-11 16:02;11.01.2027;yes;Office;3;4001234567890;retail;Rye bread;;K9"
	if got := summary(readWith(withVans, text)); got != `{"id":"A"}` {
		t.Error(got)
	}
	if got := summary(readWith(withVans, "vehicle;Year;Type;Name;Colour;Workshop\nv;2021;van;Old one;red;North Road")); got != `{"id":"v"}` {
		t.Error(got)
	}
}

func TestWords(t *testing.T) {
	expectAll(t, withVans, [][]string{
		{"order,Stop type,kg\nH,Warehouse,0\nA,Collection,5\nB,Drop-off,6", `{"id":"A","pickup":{"kg":5}}` + "\n" + `{"id":"B","demand":{"kg":6}}`},
		{"order,type\nA,P\nB,G", `but also "G"`},
		{"order,priority\nA,Low\nB,\nC,URGENT", `"priority":1}` + "\n" + `{"id":"B","priority":2}` + "\n" + `{"id":"C","priority":4}`},
		{"order,priority\nA,A\nB,C", "whose rank is unknown"},
		{"order,driver\nA,LATE SHIFT\nB,West; spare", `["east"]}` + "\n" + `{"id":"B","vehicles":["west","spare"]}`},
		{"order,driver\nA,nobody", "names no vehicle or driver"},
		{"order,status\nA,Delivered", `--column 'status=status:Delivered'`},
		{"order,qty\nA,3", `counts in "load", but the vehicles' capacities are in ["kg"], so no order would fit; settle it with --column 'qty=demand:kg'`},
		{"order,kg,pallets\nA,3,\nB,1,1", `{"kg":1,"pallets":1}`},
		{"vehicle,skills\nv,Cold\nw,cold", `{"id":"w","skills":["Cold"]}`},
		{"vehicle,Range,price per km\nv,120,2", `"cost_per_km":2,"max_distance":120000`},
	})
	for text, want := range map[string]string{
		"order,State\nA,Storniert\nB,new\nC,on hold":          "[A C] [] 1",
		"order,Status\nA,Gone\nB,other":                       "[A] [] 1",
		"order,cancelled,active\nA,Canceled,\nB,,no\nC,no,x":  "[A B] [] 1",
		"order,kg\nDepot,0\nA,0":                              "[] [] 1",
		"vehicle,Vehicle status\nv,In the workshop\nw,Active": "[] [v] 1",
		"vehicle,available,count\nu,0,2\nv,1,0\nw,1,3":        "[] [u u-2 v] 3",
	} {
		var choices []string
		if strings.Contains(text, "Gone") {
			choices = []string{"Status=status:gone"}
		}
		c, err := readWith(withVans, text, choices...)
		if err != nil || fmt.Sprint(c.Cancelled, c.Inactive, len(c.Orders)+len(c.Vehicles)) != want {
			t.Errorf("%q gave %+v, %v", text, c, err)
		}
	}
}

func TestMadeIDsOutlastOtherRows(t *testing.T) {
	ids := func(rows []string) map[string]string {
		c, err := readWith(withVans, "Name,Address,Window,kg,Notes\n"+strings.Join(rows, "\n"))
		if err != nil || c.Err() != nil {
			t.Fatal(summary(c, err))
		}
		byNote := map[string]string{}
		for _, o := range c.Orders {
			byNote[o.Notes] = o.ID
		}
		return byNote
	}
	twins := []string{"Inn,Quay 1,,1,e", "Inn,Quay 1,,2,f"}
	rows := []string{"Mill,Lane 2,,5,a", "Mill,Lane 9,,5,b", "Mill,Lane 2,14:00-15:00,5,c", ",Lane 2,,5,d"}
	want := ids(slices.Concat(rows, twins))
	if want["a"] != "mill-f05a05" {
		t.Errorf("the recipe has changed: %q", want)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		some := append(slices.DeleteFunc(slices.Clone(rows), func(string) bool { return random.IntN(2) == 0 }), twins...)
		random.Shuffle(len(some), func(i, j int) { some[i], some[j] = some[j], some[i] })
		for note, id := range ids(some) {
			if id != want[note] {
				t.Errorf("%s is %s among %q, and was %s", note, id, some, want[note])
			}
		}
	}
	if got := ids([]string{"MILL,Lane 2,,7,a"}); got["a"] != want["a"] {
		t.Errorf("a corrected weight gave %q", got)
	}
}
