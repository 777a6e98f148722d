package web

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/internal/testing/browser"
	"github.com/tripd/tripd/model"
)

// corners is a Tracer whose every leg turns one corner.
type corners struct {
	down  atomic.Bool
	calls atomic.Int64
}

func (c *corners) Trace(_ context.Context, trips [][]model.Position) (page.Roads, error) {
	if c.calls.Add(1); c.down.Load() {
		return nil, errors.New("the router is down")
	}
	roads := page.Roads{}
	for _, places := range trips {
		for i, to := range places[1:] {
			roads[[2]model.Position{places[i], to}] = []model.Position{{X: to.X + 0.001, Y: places[i].Y + 0.001}}
		}
	}
	return roads, nil
}

func TestOnlyTheTilesHostIsAdmittedAndOnlyWhenSet(t *testing.T) {
	for tiles, want := range map[string]string{"": "img-src data:;", "https://tiles.test:8443/{z}/{x}/{y}.png?key=k": "img-src https://tiles.test:8443 data:;"} {
		handler := New(twoVersions(t, nil), Options{Map: Map{Tiles: tiles}})
		if policy := get(handler, "day?"+dairy).Header().Get("Content-Security-Policy"); !strings.Contains(policy, want) || strings.Count(policy, "://") > 1 {
			t.Errorf("%q: the policy is %s", tiles, policy)
		}
		if file := get(handler, "api/plan?format=html&"+dairy).Body.String(); strings.Contains(file, "tiles.test") {
			t.Error("an exported page loads tiles")
		}
		if got := get(handler, "api/roads?"+dairy).Body.String(); got != `{"ways":{}}`+"\n" {
			t.Errorf("without a router, the roads are %s", got)
		}
	}
}

func TestTheMapInABrowser(t *testing.T) {
	c := tab{browser.Start(t)}
	t.Run("trips bend when the roads arrive", c.testRoads)
	t.Run("tiles lie where their places are", c.testTiles)
	t.Run("one vehicle at a time", c.testOneVehicle)
}

func (c tab) testRoads(t *testing.T) {
	source, router := twoVersions(t, func(s string) string { return s + " &?#" }), &corners{}
	router.down.Store(true)
	server := httptest.NewServer(New(source, Options{Token: "t0ken", Map: Map{Tracer: router}}))
	defer server.Close()
	c.Open(t, strings.Replace(server.URL, "://", "://any:t0ken@", 1)+"/day?date=2027-01-12&depot=dairy+%26%3F%23#trip-2-1", browser.Laptop)
	const drawn = `[$("#lines").textContent, ["stem", "out", "home"].map((part) => $("#marked ." + part).getAttribute("d").split("L").length)]`
	c.Expect(t, drawn, "[straight lines until the roads arrive [2 2 2]]")
	router.down.Store(false)
	c.Expect(t, drawn, "[along the roads [3 3 3]]")

	asked := router.calls.Load()
	source.publish(source.plans[1])
	c.Expect(t, `$("#version").textContent`, "Version 3")
	c.Expect(t, drawn, "[along the roads [3 3 3]]")
	if router.calls.Load() != asked {
		t.Error("a version with the same trips asked for their roads again")
	}
}

func (c tab) testTiles(t *testing.T) {
	var referrers sync.Map
	tiles := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		referrers.Store(r.Referer(), true)
		w.Header().Set("Content-Type", "image/svg+xml")
		fmt.Fprint(w, `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>`)
	}))
	defer tiles.Close()
	source := twoVersions(t, nil)
	plans := source.plans
	source.plans = nil
	server := httptest.NewServer(New(source, Options{Map: Map{Tiles: tiles.URL + "/{z}/{x}/{y}.svg", Attribution: "© <b>Survey</b>"}}))
	defer server.Close()
	c.Open(t, server.URL+"/day?"+dairy, browser.Laptop)
	source.publish(plans...)
	c.Expect(t, `$(".attribution").textContent`, "© <b>Survey</b>")

	// Each tile tells by its address and its place where on the Earth the school is drawn.
	const school = `const [x, y] = $("[data-order=B][data-at]").dataset.at.split(" ").map(Number), world = $("#map").dataset.world.split(" ")[2];
		[...new Set(all("#tiles image").map((tile) => {
			const [z, column, row] = tile.href.baseVal.match(/(\d+)\/(\d+)\/(\d+)\.svg$/).slice(1).map(Number);
			return [column / 2 ** z + (x - tile.x.baseVal.value) / world, row / 2 ** z + (y - tile.y.baseVal.value) / world].map((share) => share.toFixed(6)).join(" ");
		}))]`
	want := fmt.Sprintf("[%.6f %.6f]", (180-79.35)/360, (1-math.Log(math.Tan(math.Pi/4+43.67*math.Pi/360))/math.Pi)/2)
	const zoom = `[...new Set(all("#tiles image").map((tile) => tile.dataset.tile.split("/")[0]))]`
	c.Expect(t, school, want)
	c.Expect(t, zoom, "[13]")
	c.Click(t, "#zoom-in")
	c.Expect(t, zoom, "[14]")
	c.Expect(t, school, want)
	c.Expect(t, `performance.getEntriesByType("resource").some((entry) => entry.name.endsWith(".svg"))`, "true")
	if _, sent := referrers.Load(server.URL + "/"); !sent {
		t.Error("the tiles' server was not told the daemon's name alone")
	}
}

func (c tab) testOneVehicle(t *testing.T) {
	c.Open(t, savedDay(t), browser.Laptop)
	const routes = `all("#map > .route").filter((route) => getComputedStyle(route).display !== "none").map((route) => route.dataset.van)`
	c.Expect(t, `all("#van option").map((option) => option.value).sort()`, "[ blue red]")
	c.Run(t, `$("#van").focus()`)
	c.Press(t, "r")
	c.Expect(t, routes, "[red red]")
	c.Run(t, `$("#van").blur(); location.hash = $("[data-van=blue]").dataset.trip`)
	c.Expect(t, routes, "[blue]")
	c.Press(t, "Escape")
	c.Expect(t, routes+".length", "3")
}
