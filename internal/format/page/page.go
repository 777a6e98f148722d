// Package page draws plans as HTML. Each page is one file that loads nothing
// else, but for [Streets]. Go lays everything out; the script chooses, zooms, refreshes and sends.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"strconv"
	"sync"
	"time"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// Day is one depot's service day.
type Day struct {
	Depot string `json:"depot"`
	Date  string `json:"date"`
	// Current is nil until the day's first plan is stored.
	Current *Version `json:"current"`
	// Solving is set while a worker is planning the day.
	Solving  bool   `json:"solving"`
	Timezone string `json:"timezone,omitempty"`
}

// Version sums up one stored plan.
type Version struct {
	Number     int          `json:"version"`
	Status     model.Status `json:"status"`
	Cost       float64      `json:"cost"`
	Gap        *float64     `json:"gap"`
	Unassigned int          `json:"unassigned"`
	RequestID  string       `json:"request_id"`
	CreatedAt  time.Time    `json:"created_at"`
	Cause      string       `json:"cause,omitempty"`
}

// History places a served plan among the versions of its day.
type History struct {
	Depot, Date string
	Shown       int
	// Versions has the newest first, and is not empty.
	Versions []Version
	Streets  Streets
	// Desk is nil unless the plan can be acted on.
	Desk *Desk
}

// Recent returns the newest versions. A day whose drivers report has hundreds.
func (h *History) Recent() []Version {
	const most = 100
	return h.Versions[:min(most, len(h.Versions))]
}

// Latest is the number of the day's current version.
func (h *History) Latest() int { return h.Versions[0].Number }

// WritePlan writes a plan as a file that stands alone.
func WritePlan(w io.Writer, r *report.Report) error { return WriteVersion(w, "", r, nil) }

// WriteVersion writes a served plan. Like every served page it carries its
// ETag, and reloads itself when the server has another.
func WriteVersion(w io.Writer, etag string, r *report.Report, h *History) error {
	return write(w, frame{Title: r.Title(), ETag: etag, Plan: newPlanView(r, h)})
}

// WriteNotice writes a page that has only something to say.
func WriteNotice(w io.Writer, etag, title, text string) error {
	return write(w, frame{Title: title, ETag: etag, Notice: text})
}

// Policy is the pages' Content-Security-Policy: their own style and script, and
// requests to their own server.
func Policy() string { return assets().Policy }

// frame is what every page has. One of its last five fields is set.
type frame struct {
	*bundle
	Title, ETag string
	Plan        *planView
	Days        *DaysView
	Setup       *Setup
	Prepare     *Prepare
	Notice      string
}

func write(w io.Writer, f frame) error {
	f.bundle = assets()
	var out bytes.Buffer
	if err := f.templates.ExecuteTemplate(&out, "frame.html", f); err != nil {
		return err
	}
	_, err := out.WriteTo(w)
	return err
}

//go:embed assets driver
var files embed.FS

type bundle struct {
	Style     template.CSS
	Script    template.JS
	Policy    string
	templates *template.Template
}

// assets is built on first use, which spares the commands that draw no page.
var assets = sync.OnceValue(func() *bundle { return newBundle("assets") })

func newBundle(dir string) *bundle {
	style, script := concatenate(dir+"/*.css"), concatenate(dir+"/*.js")
	return &bundle{
		Style: template.CSS(style), Script: template.JS(script),
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; connect-src 'self'; img-src data:; "+
			"base-uri 'none'; form-action 'none'", digest(style), digest(script)),
		templates: template.Must(template.New("").Funcs(template.FuncMap{
			"amounts": report.Amounts, "count": report.Count, "money": report.Money, "percent": report.Percent,
			"name": report.Name, "rough": report.IsRough, "longDate": longDate, "shortClock": shortClock, "pct": pct,
			"trip": newTripView, "qr": newCode, "hue": hue, "add": func(a, b int) int { return a + b },
		}).ParseFS(files, dir+"/*.html")),
	}
}

// concatenate joins embedded files in the order of their names. They are part
// of the binary, so reading them cannot fail.
func concatenate(pattern string) string {
	var all []byte
	names, _ := fs.Glob(files, pattern)
	for _, name := range names {
		text, _ := files.ReadFile(name)
		all = append(all, text...)
	}
	return string(all)
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func longDate(date string) string {
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return date
	}
	return day.Format("Monday, 2 January 2006")
}

// pct writes a share of a width as an SVG length.
func pct(share float64) string { return strconv.FormatFloat(100*share, 'f', 3, 64) + "%" }
