package benchmark

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// parseSolomon reads a name, the fleet under its heading, and a table of nodes
// under theirs.
func parseSolomon(name, text string) (*file, error) {
	f := &file{maxTrips: model.AnyTrips}
	headed := false
	for l := range eachLine(name, text) {
		var err error
		switch {
		case len(f.nodes) > 0 && l.text == "EOF":
		case len(f.nodes) == 0 && !l.isData():
			headed = headed || solomonMark.MatchString(l.text)
		case !headed: // a name may begin with a digit
		case f.fleet == nil:
			err = f.readFleet(l)
		default:
			err = f.readCustomer(l)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(f.nodes) == 0 {
		return nil, &model.InputError{Where: name, Cause: "has no depot row under CUSTOMER"}
	}
	return f, nil
}

func (f *file) readFleet(l line) error {
	row, err := l.row("NUMBER", "CAPACITY")
	if err != nil {
		return err
	}
	size, err := l.count("NUMBER", row[0], model.MaxVehicles)
	f.fleet = slices.Repeat([]vehicle{newVehicle(row[1])}, size)
	return err
}

func (f *file) readCustomer(l line) error {
	if len(f.nodes) > model.MaxOrders {
		return l.fault("", "", fmt.Sprintf("the limit is %d customers", model.MaxOrders))
	}
	row, err := l.row("CUST NO.", "XCOORD.", "YCOORD.", "DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME")
	if err != nil {
		return err
	}
	n := node{
		position: &model.Position{X: row[1], Y: row[2]},
		demand:   row[3], ready: row[4], due: row[5], service: row[6], release: noRelease,
	}
	f.nodes = append(f.nodes, n)
	return l.vet(&n)
}
