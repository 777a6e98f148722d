package web

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"
	"time"

	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/schema"
)

const (
	htmlType = "text/html; charset=utf-8"
	jsonType = "application/json"
)

var contentTypes = map[output.Format]string{
	output.Table:   "text/plain; charset=utf-8",
	output.JSON:    jsonType,
	output.CSV:     "text/csv; charset=utf-8",
	output.GeoJSON: "application/geo+json",
	output.HTML:    htmlType,
}

func (s *server) daysPage(w http.ResponseWriter, r *http.Request) error {
	days, more, err := s.listDays(r)
	if err != nil {
		return err
	}
	list := page.Days{Days: days, More: more, Writing: s.desk != nil}
	if list.Writing {
		if list.Depots, err = s.desk.Store.Timezones(r.Context()); err != nil {
			return err
		}
	}
	view := list.On(time.Now())
	return sendPage(w, r, view, func(body io.Writer, etag string) error { return page.WriteDays(body, etag, view) })
}

func (s *server) dayPage(w http.ResponseWriter, r *http.Request) error {
	s.chart.admitTiles(w.Header())
	h, err := s.history(r)
	if err != nil {
		return err
	}
	h.Streets = s.chart.streets()
	return sendPage(w, r, h, func(body io.Writer, etag string) error {
		problem, plan, err := s.source.Plan(r.Context(), h.Depot, h.Date, h.Shown)
		if err != nil {
			return err
		}
		if s.desk != nil && h.Shown == h.Latest() {
			if h.Desk, err = s.deskView(r, h, problem, plan); err != nil {
				return err
			}
		}
		return page.WriteVersion(body, etag, report.New(problem, plan), h)
	})
}

func (s *server) days(w http.ResponseWriter, r *http.Request) error {
	days, _, err := s.listDays(r)
	if err != nil {
		return err
	}
	return sendJSON(w, http.StatusOK, days)
}

func (s *server) versions(w http.ResponseWriter, r *http.Request) error {
	h, err := s.history(r)
	if err != nil {
		return err
	}
	return sendJSON(w, http.StatusOK, h.Versions)
}

func (s *server) plan(w http.ResponseWriter, r *http.Request) error {
	format := output.Format(cmp.Or(r.URL.Query().Get("format"), string(output.JSON)))
	if contentTypes[format] == "" {
		return refuse("format", string(format), "use one of "+strings.Join(output.Formats(), ", "))
	}
	h, err := s.history(r)
	if err != nil {
		return err
	}
	problem, plan, err := s.source.Plan(r.Context(), h.Depot, h.Date, h.Shown)
	if err != nil {
		return err
	}
	var body bytes.Buffer
	if err := output.Write(&body, format, problem, plan); err != nil {
		return err
	}
	if format == output.CSV || format == output.GeoJSON {
		name := fmt.Sprintf("%s-%s-v%d.%s", strings.Map(fileSafe, h.Depot), h.Date, h.Shown, format)
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	}
	w.Header().Set("Tripd-Version", fmt.Sprint(h.Shown))
	send(w, http.StatusOK, contentTypes[format], body.Bytes())
	return nil
}

// schemaFile serves the OpenAPI document, and the schemas that it refers to.
func schemaFile(w http.ResponseWriter, r *http.Request) error {
	file, err := schema.Files.ReadFile(r.PathValue("file"))
	if err != nil {
		return refusal{http.StatusNotFound, "there is no such schema; begin with openapi.json"}
	}
	send(w, http.StatusOK, jsonType, file)
	return nil
}

func fileSafe(r rune) rune {
	if r < ' ' || strings.ContainsRune(`/\:.`, r) {
		return '_'
	}
	return r
}

// sendPage draws a page unless the client already has it. Plans never change,
// so the page depends only on facts, which are cheap to read.
func sendPage[Facts any](w http.ResponseWriter, r *http.Request, facts Facts, draw func(body io.Writer, etag string) error) error {
	digest := sha256.New()
	if err := json.NewEncoder(digest).Encode(facts); err != nil {
		return err
	}
	etag := fmt.Sprintf(`"%x"`, digest.Sum(nil)[:12])
	if strings.Contains(r.Header.Get("If-None-Match"), etag) {
		w.Header().Set("ETag", etag)
		w.WriteHeader(http.StatusNotModified)
		return nil
	}
	var body bytes.Buffer
	if err := draw(&body, etag); err != nil {
		return err
	}
	w.Header().Set("ETag", etag)
	send(w, http.StatusOK, htmlType, body.Bytes())
	return nil
}

func sendJSON[Value any](w http.ResponseWriter, status int, value Value) error {
	body, err := json.Marshal(value)
	if err == nil {
		send(w, status, jsonType, append(body, '\n'))
	}
	return err
}

func send(w http.ResponseWriter, status int, contentType string, body []byte) {
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	_, _ = w.Write(body) // it fails only if the client has gone
}
