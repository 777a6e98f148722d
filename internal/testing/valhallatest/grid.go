package valhallatest

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// Town is a square grid of streets near the equator, named by its south-west corner.
type Town struct{ Lon, Lat float64 }

// The towns of [Grid]. No road joins any two.
var (
	Home = Town{10.1, 0.1}
	// Island is 111 km from Home.
	Island = Town{11.1, 0.1}
	// Abroad is 556 km from Home, which is past the limit of a table.
	Abroad = Town{10.1, 5.1}
)

const (
	// Streets is how many run each way in a town.
	Streets = 10
	// Block is the metres between two of them.
	Block = 222.4

	blockDegrees = 0.002
)

// At returns the place so many blocks east and north of the town's corner.
func (t Town) At(east, north float64) (lon, lat float64) {
	return t.Lon + east*blockDegrees, t.Lat + north*blockDegrees
}

// Grid draws the towns, and returns the file's path. In each, the street one block
// north of the corner is one-way to the east, and the next is closed to lorries.
func Grid(t testing.TB) string {
	t.Helper()
	special := map[int]string{1: `<tag k="oneway" v="yes"/>`, 2: `<tag k="hgv" v="no"/>`}
	var nodes, ways []byte
	way := 0
	street := func(first, step int, tags string) {
		way++
		ways = fmt.Appendf(ways, `<way id="%d">`, way)
		for i := range Streets {
			ways = fmt.Appendf(ways, `<nd ref="%d"/>`, first+i*step)
		}
		ways = fmt.Appendf(ways, `<tag k="highway" v="residential"/>%s</way>`, tags)
	}
	for n, town := range []Town{Home, Island, Abroad} {
		corner := 1 + n*Streets*Streets
		for north := range Streets {
			for east := range Streets {
				lon, lat := town.At(float64(east), float64(north))
				nodes = fmt.Appendf(nodes, `<node id="%d" lon="%.6f" lat="%.6f"/>`, corner+north*Streets+east, lon, lat)
			}
		}
		for i := range Streets {
			street(corner+i*Streets, 1, special[i])
			street(corner+i, Streets, "")
		}
	}
	path := filepath.Join(t.TempDir(), "grid.osm")
	must(t, os.WriteFile(path, fmt.Appendf(nil, `<osm version="0.6">%s%s</osm>`, nodes, ways), 0o600))
	return path
}
