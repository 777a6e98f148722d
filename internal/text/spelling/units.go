package spelling

import (
	"slices"
	"strings"
)

// A unit's name is its user's text, in any language, so only these are known to be plurals.
var (
	pluralsInS = strings.Fields(`bags barrels baskets bins bottles bundles cages cans cartons cases containers crates drums items kegs
		lbs liters litres loads meals orders packages packs pallets parcels pieces pounds rolls sacks samples seats tonnes tons totes trays tubs units`)
	pluralsInEs = strings.Fields("batches boxes dishes lunches")
)

// Amount joins a number to its unit: "3 crates", but "1 crate".
func Amount(number, unit string) string {
	switch plain := strings.ToLower(unit); {
	case number != "1":
	case slices.Contains(pluralsInS, plain):
		unit = unit[:len(unit)-len("s")]
	case slices.Contains(pluralsInEs, plain):
		unit = unit[:len(unit)-len("es")]
	}
	return strings.TrimSpace(number + " " + unit)
}
