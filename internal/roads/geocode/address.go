package geocode

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/tripd/tripd/model"
)

// samePlace is how many metres two points may lie apart and still be one address.
const samePlace = 250

// tokens returns the words and numbers of a text, without their case.
func tokens(text string) []string {
	return strings.FieldsFunc(cases.Fold().String(norm.NFKC.String(text)), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) })
}

// door is equal for orders that are surely at one place.
type door struct{ address, name string }

var houseNumber = regexp.MustCompile(`^\d{1,4}\pL?$`)

// doorOf adds the customer's name to an address with no house number, which may be a whole
// street or town. Four digits beside a single word may be a postcode.
func doorOf(o *model.OrderSpec) door {
	words := tokens(o.Address)
	d := door{address: strings.Join(words, " ")}
	numbered := slices.ContainsFunc(words, func(word string) bool {
		return houseNumber.MatchString(word) && len(words) > 1 && (len(word) < 4 || len(words) > 2)
	})
	if !numbered {
		if d.name = strings.Join(tokens(o.Name), " "); d.name == "" {
			d.name = "order " + o.ID
		}
	}
	return d
}

// positionOf returns nil unless the site has coordinates worth passing on. 0, 0 stands for none.
func positionOf(s model.Site) *model.Position {
	if s.Lat == nil || s.Lon == nil || !(math.Abs(*s.Lat) <= 90 && math.Abs(*s.Lon) <= 180) || *s.Lat == 0 && *s.Lon == 0 {
		return nil
	}
	return &model.Position{X: *s.Lon, Y: *s.Lat}
}

// metresBetween takes the earth for flat, which is near enough to tell near from far.
func metresBetween(a, b model.Position) float64 {
	const metresPerDegree = 111_195
	east := math.Remainder(a.X-b.X, 360) * math.Cos((a.Y+b.Y)/2*math.Pi/180)
	return math.Hypot(east, a.Y-b.Y) * metresPerDegree
}
