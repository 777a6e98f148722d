package benchmark

import (
	"fmt"
	"strings"

	"github.com/tripd/tripd/model"
)

// nodeSection is a section with one row for each node.
type nodeSection struct {
	key     string
	columns []string
	store   func(n *node, values []float64)
}

func storePosition(n *node, v []float64) { n.position = &model.Position{X: v[0], Y: v[1]} }

var nodeSections = []nodeSection{
	{"DISPLAY_DATA_SECTION", []string{"x", "y"}, storePosition},
	{"NODE_COORD_SECTION", []string{"x", "y"}, storePosition},
	{"LINEHAUL_SECTION", []string{"demand"}, func(n *node, v []float64) { n.demand = v[0] }},
	{"BACKHAUL_SECTION", []string{"pickup"}, func(n *node, v []float64) { n.pickup = v[0] }},
	{"DEMAND_SECTION", []string{"demand"}, func(n *node, v []float64) { n.demand = v[0] }},
	{"TIME_WINDOW_SECTION", []string{"earliest", "latest"}, func(n *node, v []float64) { n.ready, n.due = v[0], v[1] }},
	{"SERVICE_TIME_SECTION", []string{"service time"}, func(n *node, v []float64) { n.service = v[0] }},
	{"RELEASE_TIME_SECTION", []string{"release time"}, func(n *node, v []float64) { n.release = v[0] }},
}

func (v *vrplib) readNodes(f *file) error {
	for _, s := range nodeSections {
		if e := v.entries[s.key]; e != nil {
			if err := s.read(e, f.nodes); err != nil {
				return err
			}
		} else if s.key == "DEMAND_SECTION" && v.entries["LINEHAUL_SECTION"] == nil {
			return v.missing(s.key)
		}
	}
	return nil
}

func (s nodeSection) read(e *entry, nodes []node) error {
	if len(e.rows) != len(nodes) {
		return e.fault(s.key, "", fmt.Sprintf("has %d rows, but DIMENSION is %d", len(e.rows), len(nodes)))
	}
	columns := append([]string{"node"}, s.columns...)
	seen := make([]bool, len(nodes))
	for _, l := range e.rows {
		row, err := l.row(columns...)
		if err != nil {
			return err
		}
		id, err := l.count("node", row[0], len(nodes))
		if err != nil {
			return err
		}
		if seen[id-1] {
			return l.fault("node", fmt.Sprint(id), "appears twice in "+s.key)
		}
		seen[id-1] = true
		s.store(&nodes[id-1], row[1:])
		if err := l.vet(&nodes[id-1]); err != nil {
			return err
		}
	}
	return nil
}

// layout says which cells of a matrix a file lists, row by row. Where it lists
// one triangle, the other is its mirror image.
type layout struct{ lower, diagonal, upper bool }

var layouts = map[string]layout{
	"FULL_MATRIX":    {lower: true, diagonal: true, upper: true},
	"LOWER_ROW":      {lower: true},
	"UPPER_COL":      {lower: true},
	"UPPER_ROW":      {upper: true},
	"LOWER_COL":      {upper: true},
	"LOWER_DIAG_ROW": {lower: true, diagonal: true},
	"UPPER_DIAG_COL": {lower: true, diagonal: true},
	"UPPER_DIAG_ROW": {upper: true, diagonal: true},
	"LOWER_DIAG_COL": {upper: true, diagonal: true},
}

func (y layout) lists(i, j int) bool {
	return y.lower && j < i || y.diagonal && j == i || y.upper && j > i
}

func (y layout) cells(n int) int {
	switch {
	case y.lower && y.upper:
		return n * n
	case y.diagonal:
		return n * (n + 1) / 2
	}
	return n * (n - 1) / 2
}

func (v *vrplib) readWeights(f *file) error {
	kind, format, section := v.entries["EDGE_WEIGHT_TYPE"], v.entries["EDGE_WEIGHT_FORMAT"], v.entries["EDGE_WEIGHT_SECTION"]
	explicit := kind != nil && strings.EqualFold(kind.value, "EXPLICIT")
	switch {
	case kind != nil && !explicit && !strings.EqualFold(kind.value, "EUC_2D"):
		return kind.fault(kind.key, fmt.Sprintf("%.40q", kind.value), "is not supported; EUC_2D and EXPLICIT are")
	case section == nil && explicit:
		return v.missing("EDGE_WEIGHT_SECTION")
	case section == nil && f.nodes[0].position == nil:
		return v.missing("NODE_COORD_SECTION")
	case section == nil:
		return nil
	}
	y := layouts["FULL_MATRIX"]
	if format != nil {
		var known bool
		if y, known = layouts[strings.ToUpper(format.value)]; !known {
			return format.fault(format.key, fmt.Sprintf("%.40q", format.value), "is not supported; FULL_MATRIX and the triangular formats are")
		}
	}
	listed, err := section.weights()
	if err != nil {
		return err
	}
	n := len(f.nodes)
	if len(listed) != y.cells(n) {
		return section.fault(section.key, "", fmt.Sprintf("has %d values, but its format and DIMENSION call for %d", len(listed), y.cells(n)))
	}
	f.weights = y.expand(listed, n)
	return nil
}

// weights reads all of a section's numbers, however they are spread over lines.
func (e *entry) weights() ([]float64, error) {
	var listed []float64
	for _, l := range e.rows {
		for word := range strings.FieldsSeq(l.text) {
			x, err := l.parse("weight", word)
			if err != nil {
				return nil, err
			}
			if x < 0 {
				return nil, l.fault("weight", word, "must not be negative")
			}
			listed = append(listed, x)
		}
	}
	return listed, nil
}

func (y layout) expand(listed []float64, n int) []float64 {
	if y.lower && y.upper {
		return listed
	}
	full := make([]float64, n*n)
	for i := range n {
		for j := range n {
			if y.lists(i, j) {
				full[i*n+j], full[j*n+i], listed = listed[0], listed[0], listed[1:]
			}
		}
	}
	return full
}
