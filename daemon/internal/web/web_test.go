package web

import (
	"context"
	"encoding/json"
	"errors"
	"html"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/internal/testing/formattest"
	"github.com/tripd/tripd/model"
)

// oneDay is a Source with the versions of a single day.
type oneDay struct {
	problem *model.Problem

	mu    sync.Mutex
	plans []*model.Plan
	fault error
	reads int
}

func (d *oneDay) publish(plans ...*model.Plan) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.plans = append(d.plans, plans...)
}

func (d *oneDay) fail(err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.fault = err
}

func (d *oneDay) Days(ctx context.Context, limit int) ([]Day, error) {
	depot, date := d.problem.Depot.ID, d.problem.Date
	days := []Day{{Depot: depot, Date: "2027-01-13", Solving: true}}
	versions, err := d.Versions(ctx, depot, date)
	if len(versions) > 0 {
		days = append(days, Day{Depot: depot, Date: date, Current: &versions[0]})
	}
	return days[:min(limit, len(days))], err
}

func (d *oneDay) Versions(_ context.Context, depot, date string) (versions []Version, _ error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if depot == d.problem.Depot.ID && date == d.problem.Date {
		for i, plan := range slices.Backward(d.plans) {
			versions = append(versions, Version{
				Number: i + 1, Status: plan.Status, Cost: plan.Cost, Gap: plan.Gap, Unassigned: len(plan.Unassigned),
				RequestID: depot, CreatedAt: time.Date(2027, 1, 12, 23, i, 0, 0, time.UTC),
			})
		}
	}
	return versions, d.fault
}

func (d *oneDay) Plan(_ context.Context, _, _ string, version int) (*model.Problem, *model.Plan, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.reads++
	return d.problem, d.plans[version-1], nil
}

// twoVersions has an optimal first version that cost 20, and then the replan.
func twoVersions(t *testing.T, rename func(string) string) *oneDay {
	problem, replan := formattest.Day(t, rename)
	first := &model.Plan{Status: model.Optimal, Cost: 20, Gap: new(0.0), Vehicles: replan.Vehicles}
	return &oneDay{problem: problem, plans: []*model.Plan{first, replan}}
}

const dairy = "depot=dairy&date=2027-01-12"

func get(handler http.Handler, path string, header ...string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(http.MethodGet, "http://localhost:8080/"+path, nil)
	for pair := range slices.Chunk(header, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	response := httptest.NewRecorder()
	handler.ServeHTTP(response, request)
	return response
}

// checkInOrder looks for texts, one after the other, in a page's main part.
func checkInOrder(t *testing.T, response *httptest.ResponseRecorder, texts ...string) {
	t.Helper()
	_, rest, _ := strings.Cut(response.Body.String(), "<main>")
	rest, _, _ = strings.Cut(rest, "</main>")
	for _, text := range texts {
		var found bool
		if _, rest, found = strings.Cut(rest, text); !found {
			t.Fatalf("status %d, and no %q in its place among %q", response.Code, text, texts)
		}
	}
}

func TestThePagesSayWhatADispatcherNeeds(t *testing.T) {
	handler := New(twoVersions(t, nil), Options{})
	checkInOrder(t, get(handler, ""), "Wednesday, 13 January 2027", "solving", "No plan yet")
	checkInOrder(t, get(handler, ""), "Tuesday, 12 January 2027", "feasible", "2 orders", "0.8%", "25.00")
	checkInOrder(t, get(handler, "?limit=1"), "Older days are left off")
	checkInOrder(t, get(handler, "day?"+dairy),
		"Stops done", "At most 0.8% could still be saved", "travel is an estimate", "1 stop in trouble", "2 unassigned orders", "No plan serves more orders", "needs 520 kg",
		"Replanned 22:20", "red, trip 1: 22:00 to 23:00, 2 stops, frozen", "42.5 of 100 kg", "35 of 30 min", `id="map"`,
		"from red to blue", "Version 2", "12 Jan 18:01:00", "Version 1")
	checkInOrder(t, get(handler, "day?version=1&"+dairy), "This is version 1, which has been replaced", "No cheaper plan exists.")
}

func TestTheAPIGivesWhatTheCommandsDo(t *testing.T) {
	source := twoVersions(t, nil)
	handler := New(source, Options{})
	for _, format := range output.Formats() {
		var want strings.Builder
		if err := output.Write(&want, output.Format(format), source.problem, source.plans[0]); err != nil {
			t.Fatal(err)
		}
		if got := get(handler, "api/plan?version=1&format="+format+"&"+dairy); got.Body.String() != want.String() {
			t.Errorf("%s: status %d, and another body", format, got.Code)
		}
	}
	var plan model.Plan
	var versions []Version
	var days []Day
	err := errors.Join(
		json.Unmarshal(get(handler, "api/plan?"+dairy).Body.Bytes(), &plan),
		json.Unmarshal(get(handler, "api/versions?"+dairy).Body.Bytes(), &versions),
		json.Unmarshal(get(handler, "api/days").Body.Bytes(), &days))
	if err != nil || plan.Cost != 25 || len(versions) != 2 || len(days) != 2 || days[1].Current.Number != 2 {
		t.Errorf("%v: cost %v, %v, %v", err, plan.Cost, versions, days)
	}
}

func TestEveryLinkWorksWhateverTheIDs(t *testing.T) {
	links := regexp.MustCompile(`<a [^>]*href="([^"#]+)"`)
	for _, depot := range []string{"..", "a/b?c=d&e#f", "50% +ü", `"><script>alert(1)</script>`, "line\nbreak"} {
		handler := New(twoVersions(t, func(s string) string { return strings.Replace(s, "dairy", depot, 1) }), Options{})
		queue := []string{"./"}
		for i := 0; i < len(queue); i++ {
			response := get(handler, strings.TrimPrefix(queue[i], "./"))
			if response.Code != http.StatusOK && !strings.Contains(queue[i], "2027-01-13") {
				t.Errorf("%s: status %d", queue[i], response.Code)
			}
			for _, match := range links.FindAllStringSubmatch(response.Body.String(), -1) {
				if link := html.UnescapeString(match[1]); !slices.Contains(queue, link) {
					queue = append(queue, link)
				}
			}
		}
		// The list, a day without a plan, two versions, and three exports of each.
		if len(queue) != 10 {
			t.Errorf("reached %q", queue)
		}
	}
}

func TestBadRequestsAreRefusedByName(t *testing.T) {
	handler := New(twoVersions(t, nil), Options{})
	for query, want := range map[string]struct {
		status int
		text   string
	}{
		"date=2027-01-12":                {400, "must be a depot"},
		"depot=%00&date=2027-01-12":      {400, "must be a depot"},
		"depot=dairy&date=2027-02-30":    {400, "2027-02-30"},
		dairy + "&version=0":             {400, "at least 1"},
		dairy + "&version=99999999999":   {400, "at least 1"},
		dairy + "&version=3":             {404, "the latest is 2"},
		"depot=%3Cb%3Ex&date=2027-01-12": {404, "has none for 2027-01-12"},
	} {
		for _, route := range []string{"day?", "api/plan?"} {
			got := get(handler, route+query)
			if body := got.Body.String(); got.Code != want.status || !strings.Contains(body, want.text) || strings.Contains(body, "<b>x") {
				t.Errorf("%s%s: status %d, want %v", route, query, got.Code, want)
			}
		}
	}
	if got := get(handler, "api/plan?format=xml&"+dairy); got.Code != http.StatusBadRequest {
		t.Errorf("an unknown format: status %d", got.Code)
	}
	response := httptest.NewRecorder()
	handler.ServeHTTP(response, httptest.NewRequest(http.MethodPost, "http://localhost/api/plan?"+dairy, nil))
	if response.Code != http.StatusMethodNotAllowed {
		t.Errorf("POST: status %d", response.Code)
	}
}

func TestASourcesFaultStaysInTheLog(t *testing.T) {
	source := twoVersions(t, nil)
	source.fail(errors.New("connecting as s3cret"))
	for _, path := range []string{"", "day?" + dairy, "api/days", "api/plan?" + dairy} {
		if got := get(New(source, Options{}), path); got.Code != http.StatusServiceUnavailable || strings.Contains(got.Body.String(), "s3cret") {
			t.Errorf("/%s: status %d", path, got.Code)
		}
	}
}

func TestAPollReadsNoPlanUntilThereIsANewOne(t *testing.T) {
	source := twoVersions(t, nil)
	handler := New(source, Options{})
	etag := get(handler, "day?"+dairy).Header().Get("ETag")
	if got := get(handler, "day?"+dairy, "If-None-Match", etag); got.Code != http.StatusNotModified || source.reads != 1 {
		t.Errorf("status %d after %d reads", got.Code, source.reads)
	}
	source.publish(source.plans[0])
	checkInOrder(t, get(handler, "day?"+dairy, "If-None-Match", etag), "Version 3")
}

func TestGuard(t *testing.T) {
	for _, c := range []struct {
		token, host, authorization string
		status                     int
	}{
		{"", "localhost:8080", "", 200},
		{"", "127.0.0.1", "", 200},
		{"", "[::1]:8080", "", 200},
		{"", "plans.example:8080", "", 403},
		{"", "127.0.0.1.example", "", 403},
		{"", "localhost.example", "Bearer ", 403},
		{"t0ken", "plans.example", "Bearer t0ken", 200},
		{"t0ken", "plans.example", "Basic YW55OnQwa2Vu", 200}, // any:t0ken
		{"t0ken", "localhost", "", 401},
		{"t0ken", "plans.example", "Bearer t0ke", 401},
		{"t0ken", "plans.example", "t0ken", 401},
	} {
		for _, path := range []string{"/", "/api/plan?" + dairy} {
			request, response := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
			request.Host = c.host
			request.Header.Set("Authorization", c.authorization)
			New(twoVersions(t, nil), Options{Token: c.token}).ServeHTTP(response, request)
			if response.Code != c.status || strings.Contains(response.Body.String(), "feasible") != (c.status == http.StatusOK) {
				t.Errorf("%+v at %s: status %d", c, path, response.Code)
			}
		}
	}
}
