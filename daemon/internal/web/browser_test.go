package web

import (
	"bytes"
	"errors"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/internal/testing/browser"
	"github.com/tripd/tripd/internal/testing/formattest"
	"github.com/tripd/tripd/model"
)

type tab struct{ *browser.Tab }

func TestInABrowser(t *testing.T) {
	c := tab{browser.Start(t)}
	t.Run("choosing a trip marks it everywhere", c.testChoosing)
	t.Run("the keyboard reaches every trip", c.testKeyboard)
	t.Run("a new version arrives by itself", c.testLiveUpdate)
	t.Run("users' text stays text, and fits a phone", c.testUsersText)
	t.Run("without coordinates the timeline stands alone", c.testNoCoordinates)
	t.Run("each driver gets a sheet", c.testPrinting)
}

// saved writes a plan as a file, and returns its address.
func saved(t *testing.T, p *model.Problem, plan *model.Plan) string {
	t.Helper()
	var page bytes.Buffer
	file := filepath.Join(t.TempDir(), "plan.html")
	if err := errors.Join(output.Write(&page, output.HTML, p, plan), os.WriteFile(file, page.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	return "file://" + file
}

func savedDay(t *testing.T) string {
	p, plan := formattest.Day(t, nil)
	return saved(t, p, plan)
}

const marked = `all("[id].chosen").map((e) => e.id).join(" ")`

func (c tab) testChoosing(t *testing.T) {
	c.Open(t, savedDay(t), browser.Laptop)
	c.Expect(t, `[performance.getEntriesByType("resource").length, shown(".trip").length, shown(".overview tbody tr").length]`, "[0 0 3]")
	c.Expect(t, `$("#map").getBoundingClientRect().left > $("#timeline").getBoundingClientRect().right`, "true")
	c.Expect(t, `["loading", "driving", "waiting", "service", "frozen", "flag"].map((kind) => all("#lanes ." + kind).length)`, "[3 7 1 4 1 1]")

	c.Click(t, "#trip-2-1-bars")
	c.Expect(t, marked, "trip-2-1-bars trip-2-1 trip-2-1-route")
	c.Expect(t, `shown(".stops tbody tr").map((row) => row.dataset.order)`, "[A B]")
	c.Expect(t, `all("#marked .pin text").map((pin) => pin.textContent).sort()`, "[1 2]")

	c.Click(t, "#trip-1-1-route .dots")
	c.Expect(t, marked, "trip-1-1-bars trip-1-1 trip-1-1-route")
	c.Click(t, "#zoom-in")
	c.Expect(t, `$("#map").viewBox.baseVal.width`, "600")
	c.Click(t, "#all")
	c.Expect(t, `[all(".chosen").length, $("#map").viewBox.baseVal.width]`, "[0 1000]")

	c.Open(t, savedDay(t)+"#trip-2-2", browser.Laptop)
	c.Expect(t, `shown(".trip").map((e) => e.id)`, "[trip-2-2]")
}

func (c tab) testKeyboard(t *testing.T) {
	c.Open(t, savedDay(t), browser.Laptop)
	for range 10 {
		if c.Run(t, `document.activeElement.id`) != "trip-1-1-bars" {
			c.Press(t, "Tab")
		}
	}
	const chosen = `shown(".trip").map((e) => e.id)`
	for _, step := range [][2]string{
		{"Enter", "[trip-1-1]"}, {"ArrowRight", "[trip-2-1]"}, {"ArrowUp", "[trip-1-1]"}, {"ArrowDown", "[trip-2-2]"}, {"Escape", "[]"},
	} {
		c.Press(t, step[0])
		c.Expect(t, chosen, step[1])
	}
	c.Press(t, "/", "c", "a", "f", "e")
	c.Expect(t, `shown(".found").map((row) => row.dataset.name)`, "[Café Nord]")
}

func (c tab) testLiveUpdate(t *testing.T) {
	source := twoVersions(t, nil)
	plans := source.plans
	source.plans = nil
	server := httptest.NewServer(New(source, Options{Token: "t0ken"}))
	defer server.Close()
	c.Open(t, strings.Replace(server.URL, "://", "://any:t0ken@", 1)+"/day?"+dairy, browser.Laptop)
	c.Expect(t, `$("h1").textContent`, "Not Found")

	source.publish(plans[0])
	c.Expect(t, `$("#version").textContent`, "Version 1")
	c.Click(t, "#trip-2-2-bars")

	source.fail(errors.New("the database is down"))
	c.Expect(t, `$("#news").textContent`, "tripd is not answering. This page may be out of date.")
	source.publish(plans[1])
	source.fail(nil)
	c.Expect(t, `$("#news").textContent`, "Version 2 has arrived.")
	c.Expect(t, marked, "trip-2-2-bars trip-2-2 trip-2-2-route")
	c.Expect(t, `[document.activeElement.id, all("#changes tbody tr").length]`, "[trip-2-2-bars 4]")
}

func (c tab) testUsersText(t *testing.T) {
	const markup = `"'></title></svg></script><img src=x onerror=alert(1)>`
	server := httptest.NewServer(New(twoVersions(t, func(s string) string { return s + markup + strings.Repeat("W", 60) }), Options{}))
	defer server.Close()
	const sound = `[all("img").length, all("script").length, document.documentElement.scrollWidth <= innerWidth]`
	c.Open(t, server.URL, browser.Phone)
	c.Expect(t, sound, "[0 1 true]")
	c.Click(t, ".days:has(.badge.feasible) a")
	c.Expect(t, `all(".js #map").length`, "1")
	c.Click(t, "#troubled a")
	c.Expect(t, `shown(".stops .id")[0].textContent`, "A"+markup+strings.Repeat("W", 60))
	c.Expect(t, sound, "[0 1 true]")
}

func (c tab) testNoCoordinates(t *testing.T) {
	p, plan := formattest.Day(t, nil)
	for i := range p.Orders {
		p.Orders[i].Position = nil
	}
	c.Open(t, saved(t, p, plan), browser.Laptop)
	c.Click(t, "#trip-1-1-bars")
	c.Expect(t, marked, "trip-1-1-bars trip-1-1")
	c.Expect(t, `[all(".map").length, $("#timeline").offsetWidth > 1300]`, "[0 true]")
}

func (c tab) testPrinting(t *testing.T) {
	c.Open(t, savedDay(t)+"#trip-1-1", browser.Laptop)
	pages := func() int {
		return len(regexp.MustCompile(`/Type /Page\b`).FindAll(c.Print(t, "sheets"), -1))
	}
	if got := pages(); got != 2 {
		t.Errorf("%d pages for two drivers", got)
	}
	c.Run(t, `window.print = () => {}`)
	c.Click(t, "#trip-1-1 button")
	if got := pages(); got != 1 {
		t.Errorf("%d pages for one driver", got)
	}
}
