package daemon_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/browser"
)

// officeSheet has one column that no list of synonyms knows. A number in braces is minutes
// from now. Kita Linde's window has passed.
const officeSheet = `Nr;Kunde;Adresse;Telefon;Hinweis;lat;lon;crates;Tour-Slot
A1;Café Amsel;Gottschedstraße 4;+49 341 5550101;Ring at the yard door;51,3405;12,3690;4;{25}-{40}
A2;Hotel Fink;Karl-Heine-Straße 50;+49 341 5550102;;51,3310;12,3350;5;{25}-{120}
A3;Kiosk Meise;Eisenbahnstraße 71;;;51,3455;12,4060;3;{25}-{70}
A4;Kantine Star;Prager Straße 30;+49 341 5550104;Ramp 2;51,3330;12,3980;6;{40}-{120}
A5;Bistro Rabe;Gohliser Straße 9;;;51,3550;12,3680;4;{25}-{150}
A6;Schule Specht;Kurt-Eisner-Straße 20;;;51,3170;12,3720;5;{25}-{150}
A7;Kita Linde;Lindenthaler Straße 8;;;51,3660;12,3620;2;08:30-08:40
`

// morning is a dispatcher's browser and a driver's, on one daemon.
type morning struct {
	*world
	desk, phone *browser.Tab
	began       time.Time
}

// TestAMorningInTheBrowser goes from an empty database to a driver's tap on the dispatcher's page.
func TestAMorningInTheBrowser(t *testing.T) {
	m := morning{world: newWorld(t), began: time.Now().UTC()}
	m.desk, m.phone = browser.Start(t), browser.Start(t)
	m.desk.Open(t, fmt.Sprint("http://", m.serve("--http-write", "--time-limit", "2s", "--replan-time-limit", "1s").http), browser.Laptop)
	for _, step := range []func(*testing.T){m.setUp, m.prepare, m.waysOut, m.move, m.tryFewer, m.drive, m.mishaps} {
		step(t)
	}
}

// nineOClock returns a time zone in which the morning began between 09:00 and 10:00.
func (m morning) nineOClock() string {
	return fmt.Sprintf("Etc/GMT%+d", (m.began.Hour()-9+14+24)%24-14)
}

// fromNow turns "{25}" into the depot's clock in 25 minutes.
func (m morning) fromNow(minutes []byte) []byte {
	later, _ := strconv.Atoi(strings.Trim(string(minutes), "{}"))
	later += m.began.Minute()
	return fmt.Appendf(nil, "%02d:%02d", 9+later/60, later%60)
}

func (m morning) setUp(t *testing.T) {
	c := m.desk
	c.Screenshot(t, "01-empty")
	c.Click(t, "#new-depot")
	for _, field := range [][2]string{
		{"#fleet [name=capacity]", "15 crates"}, {"#fleet [name=skills]", "chilled, tail lift"}, {"#fleet [name=cost_per_hour]", "20"},
		{"#setup [name=id]", "Mühle & Sohn"}, {"[name=where]", "nowhere"},
		{"[name=timezone]", m.nineOClock()}, {"[name=open]", "8:00"}, {"[name=max_trip]", "120"},
	} {
		c.Fill(t, field[0], field[1])
	}
	c.Click(t, "#add-vehicle")
	c.Click(t, "#add-vehicle")
	c.Fill(t, "#fleet tr:last-child [name=id]", "van10")
	c.Click(t, "#fleet tr:last-child [name=active]")
	c.Click(t, "#save")
	c.Expect(t, `$("#setup .fault").textContent`, `"nowhere" is not a latitude and a longitude, such as 48.137, 11.575.`)
	c.Fill(t, "[name=where]", "51.3452, 12.3861")
	c.Screenshot(t, "02-setup")
	c.Click(t, "#save")
	c.Expect(t, `all(".js #roster tbody tr").map((row) => row.dataset.vehicle + ":" + row.querySelector("input").checked)`, "[van1:true van2:true van10:false]")
	m.expect(`select id, max_trip_s, opens from tripd.depots`, "Mühle & Sohn 7200 08:00:00")
	m.expect(`select count(*) from tripd.vehicles where skills = '{chilled,tail lift}' and cost_per_hour = 20`, "3")
}

func (m morning) prepare(t *testing.T) {
	c := m.desk
	c.Fill(t, "[data-vehicle=van1] [name=driver]", "Ada")
	m.await(`select vehicle_id, driver from tripd.roster where driver is not null`, "van1 Ada")

	sheet := filepath.Join(t.TempDir(), "Bestellungen.csv")
	m.must(os.WriteFile(sheet, regexp.MustCompile(`\{\d+\}`).ReplaceAllFunc([]byte(officeSheet), m.fromNow), 0o600))
	c.Upload(t, "#file", sheet)
	c.Expect(t, `[all("#columns .doubt th").map((e) => e.textContent), $("#store").disabled]`, "[[Tour-Slot] true]")
	c.Screenshot(t, "03-doubt")
	c.Fill(t, "#columns .doubt select", "windows")
	c.Expect(t, `$("#outcome li").textContent`, "7 orders will be added: A1, A2, A3, A4, A5, A6, A7")
	m.expect(`select count(*) from tripd.orders`, "0")
	c.Screenshot(t, "04-preview")
	c.Click(t, "#store")
	c.Expect(t, `$("#stored").textContent`, "7 orders stored from Bestellungen.csv")

	m.must(os.WriteFile(sheet, []byte("Nr;lat;lon\nZ1;51,34;12,37\n"), 0o600))
	c.Upload(t, "#file", sheet)
	c.Expect(t, `$("#outcome li:nth-child(2)").textContent`, "7 orders will be kept, though not in the sheet: A1, A2, A3, A4, A5, A6, A7")
	c.Open(t, c.Run(t, `location.href`), browser.Laptop)
	c.Click(t, "#plan")
	c.Expect(t, `$(".js #done dd").textContent`, "0 of 6")
	c.Screenshot(t, "05-planned")
}

// settled waits for the page to say that an act has been planned.
func (m morning) settled(t *testing.T, news string) {
	t.Helper()
	m.desk.Expect(t, `$("#news").firstChild.textContent`, news)
}

func (m morning) waysOut(t *testing.T) {
	c := m.desk
	c.Expect(t, `all("#unassigned .ways button").map((e) => e.textContent)`, "[Allow it to be late Correct it ⋯]")
	c.Click(t, "#unassigned [data-do=edit]")
	c.Expect(t, `$("#asked [name=windows]").value`, "08:30-08:40")
	c.Fill(t, "#asked [name=windows]", "11:00-12:00")
	c.Fill(t, "#asked [name=skills]", "chilled")
	c.Screenshot(t, "06-correct")
	c.Click(t, "#asked .primary")
	m.settled(t, "Kita Linde is saved.")
	c.Expect(t, `[$("#done dd").textContent, all("#unassigned").length]`, "[0 of 7 0]")
	m.expect(`select id from tripd.orders where skills = '{chilled}'`, "A7")
}

const vehicleOfA1 = `$(".stops [data-order=A1]").dataset.vehicle`

func (m morning) move(t *testing.T) {
	c := m.desk
	from := c.Run(t, vehicleOfA1)
	to := map[string]string{"van1": "van2", "van2": "van1"}[from]
	c.Drag(t, "[data-stop=A1]", ".lane[data-vehicle="+to+"] > svg")
	m.settled(t, "Café Amsel is given to "+to+".")
	c.Expect(t, vehicleOfA1, to)
	c.Screenshot(t, "07-dragged")
	m.undoWhileAPollIsOut(t, from)

	// The same by keyboard, to the van whose driver is about to leave.
	c.Press(t, "/", "a", "m", "s", "e", "l")
	c.Run(t, `$(".found .more").focus()`)
	c.Press(t, "Enter", "ArrowUp")
	c.Screenshot(t, "08-order")
	c.Press(t, "Tab", "Enter")
	m.settled(t, "Café Amsel is given to van1.")
	c.Expect(t, vehicleOfA1, "van1")
}

// undoWhileAPollIsOut lets a poll begin between an act's request for the new page and its answer.
// The page that confirms the act must already show it.
func (m morning) undoWhileAPollIsOut(t *testing.T, vehicle string) {
	c := m.desk
	c.Run(t, `const send = fetch, held = window.held = [];
		window.fetch = (address, { signal, ...options }) => !options.headers?.["If-None-Match"] ? send(address, options)
			: send(address, options).then((answer) => new Promise((resolve) => held.push(() => resolve(answer))));
		window.letGo = () => { window.fetch = send; held.forEach((deliver) => deliver()); }`)
	c.Expect(t, `held.length`, "1") // a poll
	c.Click(t, "#undo")
	c.Expect(t, `held.length`, "2") // the act's request
	c.Run(t, `held[0]()`)
	c.Expect(t, `held.length`, "3") // the next poll
	c.Run(t, `held[1]()`)
	c.Expect(t, `[$("#news").textContent, `+vehicleOfA1+`]`, "[That is undone. "+vehicle+"]")
	c.Run(t, `letGo()`)
}

func (m morning) tryFewer(t *testing.T) {
	c := m.desk
	const stored = `select count(*), (select count(*) from tripd.events) from tripd.plans`
	before := rows(m.world, m.pool, stored)
	c.Click(t, "#fewer")
	c.Fill(t, "#asked select", "van1")
	c.Click(t, "#asked .primary")
	c.Expect(t, `/could not be served. The day would cost/.test($("#trial p").textContent) && all("#trial li").length > 0`, "true")
	c.Screenshot(t, "09-fewer")
	c.Click(t, "#close")
	m.expect(stored, before)
}

func (m morning) drive(t *testing.T) {
	c, phone := m.desk, m.phone
	if pages, trips := len(regexp.MustCompile(`/Type /Page\b`).FindAll(c.Print(t, "10-sheets"), -1)), c.Run(t, `all(".sheet").length`); fmt.Sprint(pages) != trips {
		t.Errorf("%d printed pages for %s vehicles", pages, trips)
	}
	c.Click(t, ".lane[data-vehicle=van1] .name")
	c.Screenshot(t, "11-vehicle")
	phone.Open(t, c.Run(t, `$("#asked a.link").href`), browser.Phone)
	c.Click(t, "#close")

	const amsel = "[data-order=A1] "
	phone.Expect(t, `$("h1").textContent`, "van1 · Ada")
	phone.Expect(t, `[$("`+amsel+`.notes").textContent, $("`+amsel+`.call").href, $("`+amsel+`.navigate").href]`,
		"[Ring at the yard door tel:+493415550101 geo:51.340500,12.369000?q=51.340500,12.369000]")
	phone.Expect(t, `const numbers = (s) => [...$(".trip").querySelectorAll(s)].map((e) => e.textContent);
		[numbers("li .seq").reverse().join() === numbers("h3 .seq").join(), document.documentElement.scrollWidth <= innerWidth]`, "[true true]")
	phone.Screenshot(t, "12-driver")

	// A tap without a signal is sent later, once, with the time at which it was made.
	phone.Run(t, `window.confirm = () => true`)
	phone.SetOffline(t, true)
	phone.Click(t, amsel+"[data-tap=stop_done]")
	phone.Expect(t, `[$("`+amsel+`.state").textContent, $("#news").textContent]`, "[✓ Done, not sent yet No signal. 1 to send when it is back.]")
	phone.Screenshot(t, "13-no-signal")
	backAt := time.Now()
	phone.SetOffline(t, false)
	phone.Expect(t, `$("`+amsel+`.state").textContent`, "✓ Done")
	c.Expect(t, `$(".stops [data-order=A1]").dataset.state`, "done")

	phone.Run(t, `const key = localStorage.key(0), kept = JSON.parse(localStorage[key]);
		delete kept.taps[0].sentOn; localStorage[key] = JSON.stringify(kept)`)
	phone.Open(t, phone.Run(t, `location.href`), browser.Phone)
	phone.Expect(t, `$("`+amsel+`.state").textContent`, "✓ Done")
	m.expect(fmt.Sprintf(`select count(*), bool_and((body->>'at')::timestamptz < '%s') from tripd.events where body->>'type' = 'stop_done'`, backAt.Format(time.RFC3339Nano)), "1 t")

	phone.Click(t, amsel+"[data-tap=event_retracted]")
	c.Expect(t, `$(".stops [data-order=A1]").dataset.state`, "open")
	phone.Run(t, `window.confirm = () => true`)
	phone.Click(t, amsel+"[data-tap=stop_failed]")
	c.Expect(t, `/^The delivery to Café Amsel failed at/.test($("#troubled a").textContent)`, "true")
}

func (m morning) mishaps(t *testing.T) {
	c := m.desk
	c.Click(t, "#troubled [data-do=order]")
	c.Click(t, "#asked .primary")
	m.settled(t, "Café Amsel will be tried again.")
	c.Expect(t, `all("tr[data-order='A1#2']").length`, "1")

	c.Click(t, "#add")
	for _, field := range [][2]string{{"name", "Praxis Dohle"}, {"id", "B1"}, {"where", "51.35, 12.39"}, {"demand", "1 crate"}} {
		c.Fill(t, "#asked [name="+field[0]+"]", field[1])
	}
	c.Click(t, "#asked .primary")
	m.settled(t, "Praxis Dohle is saved.")
	m.expect(`select demand->>'crates' from tripd.orders where id = 'B1'`, "1")

	c.Click(t, ".lane[data-vehicle=van1] .name")
	c.Fill(t, "#asked [name=minutes]", "200")
	c.Click(t, "#asked .primary")
	m.settled(t, "van1 is delayed.")
	c.Click(t, ".lane[data-vehicle=van2] .name")
	c.Click(t, "#asked [data-do=down]")
	m.settled(t, "van2 is down.")
	c.Run(t, `scrollTo(0, 0)`)
	c.Expect(t, `[$("#troubled td").textContent, $("#timeline").getBoundingClientRect().bottom < innerHeight]`, "[van2 is down true]")
	c.Screenshot(t, "14-mishaps")
	c.Resize(t, browser.Phone)
	c.Expect(t, `document.documentElement.scrollWidth <= innerWidth`, "true")
	c.Screenshot(t, "15-mishaps-on-a-phone")
	c.Resize(t, browser.Laptop)

	c.Click(t, "#unassigned [data-do=spare]")
	c.Click(t, "#asked .primary")
	m.settled(t, "van10 is on the roster.")
	c.Expect(t, `[all(".lane .name > bdi").map((e) => e.textContent), all("[data-vehicle=van10] .bars").length > 0]`, "[[van1 van2 van10] true]")

	c.Press(t, "/", "d", "o", "h", "l", "e")
	c.Click(t, ".found .more")
	c.Click(t, "#asked [data-do=cancel]")
	m.settled(t, "Praxis Dohle is cancelled.")
	c.Expect(t, `all("tr[data-order=B1]").length`, "0")
	c.Click(t, "#log [data-do=undo]")
	m.settled(t, "That is undone.")
	c.Expect(t, `all("tr[data-order=B1]").length`, "1")
	c.Screenshot(t, "16-history")
}
