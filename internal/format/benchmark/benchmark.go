// Package benchmark reads the two file formats of the vehicle routing
// literature, Solomon's and VRPLIB.
package benchmark

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/tripd/tripd/model"
)

// Options vary a file's problem the way that papers do. A zero field leaves the
// file as it is.
type Options struct {
	// Customers keeps only the first so many.
	Customers int
	Vehicles  int
	Capacity  float64
	// MaxTrip limits the time from a departure to the start of each service.
	MaxTrip *float64
	// LoadingFactor times an order's service time is its loading time.
	LoadingFactor float64
	// Rounding is Trunc1 if empty, and a VRPLIB problem then warns of that. It does not apply to an explicit matrix.
	Rounding      Rounding
	SingleTrip    bool
	AllowUnserved bool
}

// MaxNumber is the largest magnitude of any number in a file or an option.
const MaxNumber = 1e10

// file is what both formats describe. Node 0 is the depot.
type file struct {
	nodes    []node
	fleet    []vehicle
	maxTrips int
	// weights is the explicit matrix, row by row, or nil.
	weights []float64
}

type node struct {
	position                         *model.Position
	demand, pickup, service, release float64
	// depot marks a node that is listed as one, and so is no order.
	depot bool
	// due is infinite in a file that has no windows.
	ready, due float64
}

var (
	vrplibMark  = regexp.MustCompile(`(?im)^\s*([A-Z_]+_SECTION\s*:?\s*$|DIMENSION\s*:)`)
	solomonMark = regexp.MustCompile(`(?im)^\s*(CUST(OMER)?\s+NO\b[^,;|\n]*XCOORD|NUMBER[ \t]+CAPACITY\s*$)`)
)

// Recognise reports whether text begins like a Solomon or a VRPLIB file.
func Recognise(text []byte) bool {
	head := text[:min(len(text), headBytes)]
	return vrplibMark.Match(head) || solomonMark.Match(head)
}

// headBytes is how far into a file its format must show.
const headBytes = 1 << 12

// Read parses text, whose lines end in \n. Every error is a [model.InputError]
// that speaks of the file by the given name.
func Read(name, text string, opt Options) (*model.Problem, error) {
	parse, isVRPLIB := parseSolomon, vrplibMark.MatchString(text[:min(len(text), headBytes)])
	if isVRPLIB {
		parse = parseVRPLIB
	}
	f, err := parse(name, text)
	if err != nil {
		return nil, err
	}
	p, err := f.problem(name, opt)
	// Solomon's files have one convention, and VRPLIB's several.
	if err == nil && isVRPLIB && f.weights == nil && opt.Rounding == "" {
		p.Warnings = append(p.Warnings, "each leg is cut to one decimal (--round trunc1), as for Solomon's files; "+
			"TSPLIB and CVRPLIB round EUC_2D to whole numbers (--round nearest)")
	}
	return p, err
}

// line is a line that is neither blank nor a comment.
type line struct {
	file   string
	number int
	text   string
}

func eachLine(name, text string) func(yield func(line) bool) {
	return func(yield func(line) bool) {
		number := 0
		for raw := range strings.Lines(text) {
			number++
			if raw = strings.TrimSpace(raw); raw != "" && raw[0] != '#' && !yield(line{name, number, raw}) {
				return
			}
		}
	}
}

func (l line) fault(field, value, cause string) error {
	return &model.InputError{Where: fmt.Sprintf("%s line %d", l.file, l.number), Field: field, Value: value, Cause: cause}
}

func (l line) isData() bool { return strings.ContainsRune("0123456789+-.", rune(l.text[0])) }

// parse reads one number of the line.
func (l line) parse(field, word string) (float64, error) {
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || !(math.Abs(x) <= MaxNumber) {
		return 0, l.fault(field, fmt.Sprintf("%.40q", word), fmt.Sprintf("must be a number no larger than %g", MaxNumber))
	}
	return x, nil
}

// row reads a line that has one number for each of the named columns.
func (l line) row(columns ...string) ([]float64, error) {
	words := strings.Fields(l.text)
	if len(words) != len(columns) {
		return nil, l.fault("", "", fmt.Sprintf("has %d values, not %d (%s)", len(words), len(columns), strings.Join(columns, ", ")))
	}
	values := make([]float64, len(words))
	for i, word := range words {
		var err error
		if values[i], err = l.parse(columns[i], word); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// count checks that x is a whole number from 1 to most.
func (l line) count(field string, x float64, most int) (int, error) {
	if x != math.Trunc(x) || x < 1 || x > float64(most) {
		return 0, l.fault(field, fmt.Sprint(x), fmt.Sprintf("must be a whole number from 1 to %d", most))
	}
	return int(x), nil
}

// vet checks a node just after the line has changed it.
func (l line) vet(n *node) error {
	switch {
	case n.demand < 0:
		return l.fault("demand", fmt.Sprint(n.demand), "must not be negative")
	case n.pickup < 0:
		return l.fault("pickup", fmt.Sprint(n.pickup), "must not be negative")
	case n.service < 0:
		return l.fault("service time", fmt.Sprint(n.service), "must not be negative")
	case n.due < n.ready:
		return l.fault("window", fmt.Sprintf("%g to %g", n.ready, n.due), "ends before it starts")
	}
	return nil
}
