// Package page draws plans as HTML. Each page is one file that loads nothing
// else. Go lays everything out; the script only chooses, zooms and refreshes.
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
	Solving bool `json:"solving"`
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
}

// History places a served plan among the versions of its day.
type History struct {
	Depot, Date string
	Shown       int
	// Versions has the newest first, and is not empty.
	Versions []Version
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

// WriteDays writes the list of days, which come grouped by date. more says that
// older ones were left off.
func WriteDays(w io.Writer, etag string, days []Day, more bool) error {
	list := &daysView{More: more}
	for i, day := range days {
		if i == 0 || day.Date != days[i-1].Date {
			list.Dates = append(list.Dates, nil)
		}
		last := &list.Dates[len(list.Dates)-1]
		*last = append(*last, day)
	}
	return write(w, frame{Title: "Plans", ETag: etag, Days: list})
}

// WriteNotice writes a page that has only something to say.
func WriteNotice(w io.Writer, etag, title, text string) error {
	return write(w, frame{Title: title, ETag: etag, Notice: text})
}

// Policy is the pages' Content-Security-Policy: their own style and script, and
// requests to their own server.
func Policy() string { return assets().Policy }

// frame is what every page has. One of its last three fields is set.
type frame struct {
	*bundle
	Title, ETag string
	Plan        *planView
	Days        *daysView
	Notice      string
}

type daysView struct {
	Dates [][]Day
	More  bool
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

//go:embed assets
var files embed.FS

type bundle struct {
	Style     template.CSS
	Script    template.JS
	Policy    string
	templates *template.Template
}

// assets is built on first use, which spares the commands that draw no page.
var assets = sync.OnceValue(func() *bundle {
	style, script := concatenate("assets/*.css"), concatenate("assets/*.js")
	return &bundle{
		Style: template.CSS(style), Script: template.JS(script),
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; connect-src 'self'; img-src data:; "+
			"base-uri 'none'; form-action 'none'", digest(style), digest(script)),
		templates: template.Must(template.New("").Funcs(template.FuncMap{
			"amounts": report.Amounts, "count": report.Count, "money": report.Money, "percent": report.Percent,
			"longDate": longDate, "pct": pct, "trip": newTripView,
			"add": func(a, b int) int { return a + b }, "hue": hue,
		}).ParseFS(files, "assets/*.html")),
	}
})

// hue picks one of the style sheet's eight colours for a vehicle.
func hue(vehicle int) int { return vehicle % 8 }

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
