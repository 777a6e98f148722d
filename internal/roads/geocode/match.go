package geocode

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tripd/tripd/model"
)

// match is one result of a search, in the fields that Nominatim and its imitators share.
type match struct {
	Lat  json.Number `json:"lat"`
	Lon  json.Number `json:"lon"`
	Name string      `json:"display_name"`
	Rank int         `json:"place_rank"`
	// Category is called Class in the older format.
	Category string `json:"category"`
	Class    string `json:"class"`
	Address  struct {
		HouseNumber string `json:"house_number"`
	} `json:"address"`
}

const (
	// houseRank is the least of Nominatim's ranks for a building. Streets have 26 and 27.
	houseRank = 28
	// reach is how many metres from the depot a match may lie. A farther one is a namesake.
	reach = 300_000
)

func (m match) position() *model.Position {
	lat, latErr := m.Lat.Float64()
	lon, lonErr := m.Lon.Float64()
	if latErr != nil || lonErr != nil {
		return nil
	}
	return positionOf(model.Site{Lat: &lat, Lon: &lon})
}

// isDoor reports whether the match is a building, and has no other number than the one asked for.
func (m match) isDoor(address string) bool {
	if m.Address.HouseNumber == "" {
		return m.Rank >= houseRank && cmp.Or(m.Category, m.Class) != "highway" // a bus stop may bear its street's name
	}
	asked := numbers(address)
	return len(asked) == 0 && m.Rank >= houseRank ||
		slices.ContainsFunc(numbers(m.Address.HouseNumber), func(n string) bool { return slices.Contains(asked, n) })
}

func numbers(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })
}

// judge accepts the best match only if it is a door within reach, and no other such is elsewhere.
func judge(address string, matches []match, depot *model.Position) finding {
	var doors []match
	why := "the geocoder does not know it"
	for _, m := range slices.Backward(matches) {
		switch at := m.position(); {
		case at == nil:
		case depot != nil && metresBetween(*depot, *at) > reach:
			why = fmt.Sprintf("the geocoder's match, %.120q, is %.0f km from the depot", m.Name, metresBetween(*depot, *at)/1000)
		case !m.isDoor(address):
			why = fmt.Sprintf("the geocoder finds only %.120q, and not the house", m.Name)
		default:
			doors = slices.Insert(doors, 0, m)
		}
	}
	if len(doors) == 0 {
		return finding{why: why}
	}
	best := *doors[0].position()
	for _, other := range doors[1:] {
		if metresBetween(best, *other.position()) > samePlace {
			return finding{why: fmt.Sprintf("it may be %.120q or %.120q", doors[0].Name, other.Name)}
		}
	}
	return finding{at: best}
}
