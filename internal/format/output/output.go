// Package output writes a plan for people, spreadsheets, maps and programs.
package output

import (
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// Format is a way to write a plan. A pointer to one can be a command-line flag.
type Format string

// The formats.
const (
	Table   Format = "table"
	JSON    Format = "json"
	CSV     Format = "csv"
	GeoJSON Format = "geojson"
	HTML    Format = "html"
)

// Formats names every format, the default first.
func Formats() []string {
	return []string{string(Table), string(JSON), string(CSV), string(GeoJSON), string(HTML)}
}

// ParseFormat returns the format of a name, or a [model.InputError].
func ParseFormat(name string) (Format, error) {
	if !slices.Contains(Formats(), name) {
		return "", &model.InputError{
			Field: "format", Value: strconv.Quote(name), Cause: "use one of " + strings.Join(Formats(), ", "),
		}
	}
	return Format(name), nil
}

// Set implements pflag.Value.
func (f *Format) Set(name string) (err error) {
	*f, err = ParseFormat(name)
	return err
}

// String implements pflag.Value.
func (f *Format) String() string { return string(*f) }

// Type implements pflag.Value.
func (*Format) Type() string { return "format" }

// Write writes the plan for p. It does not read p.Travel, and JSON does not
// read p at all. The empty format is [Table].
func Write(w io.Writer, f Format, p *model.Problem, plan *model.Plan) error {
	switch f {
	case Table, "":
		return writeTable(w, report.New(p, plan))
	case JSON:
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(plan)
	case CSV:
		return writeCSV(w, report.New(p, plan))
	case GeoJSON:
		return writeGeoJSON(w, report.New(p, plan))
	case HTML:
		return page.WritePlan(w, report.New(p, plan))
	}
	_, err := ParseFormat(string(f))
	return err
}
