package daemon_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/examples"
	"github.com/tripd/tripd/storage"
)

// post checks an answer's status and parts of its body. A header is written "Name: value".
func (s *served) post(path string, body io.Reader, status int, parts []string, headers ...string) {
	s.w.Helper()
	request, err := http.NewRequestWithContext(s.w.ctx(), http.MethodPost, fmt.Sprint("http://", s.http, path), body)
	s.w.must(err)
	request.Close = true
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	response, err := http.DefaultClient.Do(request)
	s.w.must(err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	s.w.must(err)
	answer := strings.Join(strings.Fields(string(text)), "")
	for _, part := range append(parts, "") {
		if response.StatusCode != status || !strings.Contains(answer, strings.ReplaceAll(part, " ", "")) {
			s.w.Fatalf("%s answers %d: %s\nwant %d and %s", path, response.StatusCode, text, status, part)
		}
	}
}

func (s *served) send(path, body string, status int, parts ...string) {
	s.w.Helper()
	s.post(path, strings.NewReader(body), status, parts)
}

const theDay = `"depot": "bakery", "date": "` + date + `"`

func TestMessagesOverHTTP(t *testing.T) {
	w := newWorld(t)
	w.addDepot("bakery")
	s := w.serve("--http-write")
	s.send("/api/requests", `{`+theDay+`}`, http.StatusAccepted, `"id": "`)
	w.await(`select version, cost from tripd.plans`, "1 12")

	cancel := `{` + theDay + `, "id": "e1", "type": "order_cancelled", "at": "` + date + `T05:00:00Z", "order_id": "c"}`
	for range 2 {
		s.send("/api/events?wait=true", cancel, http.StatusOK, `"version": 2`, `"cost": 6`)
	}
	s.send("/api/events?wait=true", strings.Replace(cancel, `"c"`, `"b"`, 1), http.StatusUnprocessableEntity, `"code": "id_reused"`)
	s.send("/api/requests?wait=true", `{"depot": "mill", "date": "`+date+`"}`, http.StatusUnprocessableEntity, `"code": "unknown_depot"`)
	s.send("/api/events", `{`+theDay+`, "typ": 1}`, http.StatusUnprocessableEntity, `"code": "malformed"`, "typ")
	s.send("/api/events", strings.Repeat(" ", 1<<20+1), http.StatusRequestEntityTooLarge, "1 MiB")

	for _, header := range []string{"Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site", "Origin: http://shop.example"} {
		s.post("/api/requests", strings.NewReader(`{`+theDay+`}`), http.StatusForbidden, []string{"another site"}, header)
	}
	w.expect(`select max(version) from tripd.plans`, "2")
}

func TestImportOverHTTP(t *testing.T) {
	w := newWorld(t)
	w.addDepot("bakery")
	s := w.serve("--http-write")
	const (
		path   = "/api/import?depot=bakery&date=" + date
		sheet  = "order_id,kg,Tour-Slot\na,5,07:00-08:00\nd,1,09:00-10:00\n"
		mapped = "&column=Tour-Slot%3Dwindows"
		stored = `select id, demand->>'kg' from tripd.orders order by id`
	)
	s.send(path, sheet, http.StatusUnprocessableEntity, `"doubt"`, "Tour-Slot")
	s.send(path+mapped, sheet+"e,much,\nf,1,never\n", http.StatusUnprocessableEntity, "much", "never")
	s.send(path+mapped+"&preview=true&replace=true&force=true", sheet, http.StatusOK,
		`"added": {"orders": ["d"]}`, `"changed": {"orders": ["a"]}`, `"removed": {"orders": ["b", "c"]}`)
	w.expect(stored, "a 10; b 10; c 10")
	s.send(path+mapped+"&force=true", sheet, http.StatusOK)
	w.expect(stored, "a 5; b 10; c 10; d 1")
	s.send("/api/import?depot=bakery&date=2099-06-03", sheet, http.StatusOK, `"added": {"orders": ["a", "d"]}`)

	s.send("/api/roster", `{`+theDay+`, "vehicles": [{"id": "van1", "active": false}, {"id": "bus"}]}`, http.StatusUnprocessableEntity, "bus")
	w.expect(`select count(*) from tripd.roster`, "0")
}

func TestWhatIfsStoreNothingAndTakeTurns(t *testing.T) {
	w := newWorld(t)
	w.addDepot("bakery")
	s := w.serve("--http-write", "--http-solves", "1")
	s.send("/api/solve?time_limit=200ms", examples.Bakery, http.StatusOK, `"B140"`)
	s.send("/api/solve?time_limit=1000h", examples.Bakery, http.StatusBadRequest, "max_time_limit")
	s.send("/api/solve", `{"date": "soon"}`, http.StatusUnprocessableEntity, "soon")
	w.expect(`select count(*) from tripd.runs`, "0")

	s.send("/api/requests?wait=true", `{`+theDay+`}`, http.StatusOK)
	down := func(vehicle string) string {
		return `{"type": "vehicle_down", "at": "` + date + `T05:00:00Z", "vehicle_id": "` + vehicle + `"}`
	}
	s.send("/api/try", `{`+theDay+`, "events": [`+down("van1")+`,`+down("van2")+`]}`, http.StatusOK, `"current_cost": 12`, "a loses its stop")
	s.send("/api/try", `{`+theDay+`, "events": [`+down("bus")+`]}`, http.StatusUnprocessableEntity, "bus")
	w.expect(`select count(*) from tripd.runs`, "1")

	// A body too large for any buffer gets through only once its request has the turn.
	slow, rest := io.Pipe()
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		s.post("/api/solve", slow, http.StatusUnprocessableEntity, nil)
	}()
	_, err := io.WriteString(rest, strings.Repeat(" ", 32<<20))
	w.must(err)
	s.send("/api/solve", examples.Bakery, http.StatusTooManyRequests, "at most 1")
	w.must(rest.Close())
	<-finished
}

func TestADriversLinkOpensOneVehiclesDay(t *testing.T) {
	w := newWorld(t)
	w.addDepot("bakery")
	past := time.Now().UTC().AddDate(0, 0, -1).Format(time.DateOnly)
	w.sql(`update tripd.orders set service_date = $1, window_start = null, window_end = null, name = 'Customer-' || id,
		vehicles = array[case id when 'a' then 'van1' else 'van2' end]`, storage.Date(past))
	s := w.serve("--http-write", "--http-token", "t0ken")
	const asDispatcher = "Authorization: Bearer t0ken"
	s.post("/api/requests?wait=true", strings.NewReader(`{"depot": "bakery", "date": "`+past+`"}`), http.StatusOK, nil, asDispatcher)
	tokens, err := w.store.DriverLinks(w.ctx(), storage.Day{Depot: "bakery", Date: storage.Date(past)}, []string{"van1", "van2"})
	w.must(err)
	link, other := "/driver?t="+tokens["van1"], "/driver?t="+tokens["van2"]

	if status, page := s.get(link); status != http.StatusOK || !strings.Contains(page, "Customer-a") || strings.Contains(page, "Customer-b") || strings.Contains(page, "van2") {
		t.Errorf("van1's page answers %d, and must show its own orders alone", status)
	}
	for path, want := range map[string]int{
		"/driver": http.StatusNotFound, link + "x": http.StatusNotFound, "/driver?t=t0ken": http.StatusNotFound, "/api/days?t=" + tokens["van1"]: http.StatusUnauthorized,
	} {
		if status, _ := s.get(path); status != want {
			t.Errorf("%s answers %d, want %d", path, status, want)
		}
	}
	s.post("/api/events", strings.NewReader("{}"), http.StatusUnauthorized, nil, "Authorization: Bearer "+tokens["van1"])

	tap := func(kind, fields string) string {
		return `{"id": "` + kind + `", "type": "` + kind + `", "at": "` + past + `T06:07:00Z", ` + fields + `}`
	}
	s.send(link, tap("stop_done", `"order_id": "b"`), http.StatusForbidden, "not this vehicle's")
	s.send(link, tap("order_cancelled", `"order_id": "a"`), http.StatusForbidden, "only reports stops")
	s.send(link, strings.Replace(tap("stop_done", `"order_id": "a"`), past, time.Now().AddDate(0, 0, 2).Format(time.DateOnly), 1), http.StatusUnprocessableEntity, "clock")
	for range 2 {
		s.send(link, tap("stop_done", `"order_id": "a"`), http.StatusNoContent)
	}
	const outcome = `select order_id, outcome from tripd.current_stops where outcome is not null`
	s.send(other, tap("event_retracted", `"tap_id": "stop_done"`), http.StatusUnprocessableEntity)
	w.expect(outcome, "a done")
	s.send(link, tap("event_retracted", `"tap_id": "stop_done"`), http.StatusNoContent)
	w.expect(outcome, "")

	w.sql(`update tripd.driver_links set service_date = service_date - 2`)
	s.send(link, tap("stop_done", `"order_id": "a"`), http.StatusNotFound, "no longer")
}
