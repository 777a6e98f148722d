// Package examples holds the example day that tripd demo plans.
package examples

import _ "embed" // For the example files.

// Bakery is the problem JSON of an invented bakery's morning in Leipzig: 40 orders
// for three vans, with no order's bread aboard for more than 40 minutes. Half of
// the customers hand back empty crates.
//
//go:embed bakery.json
var Bakery string
