package page

import (
	"cmp"
	"hash/fnv"
	"regexp"
	"strconv"
	"strings"
)

var digitsOrNot = regexp.MustCompile(`\d+|\D+`)

// compareNames sorts ids as people do: van2 before van10.
func compareNames(a, b string) int {
	left, right := digitsOrNot.FindAllString(strings.ToLower(a), -1), digitsOrNot.FindAllString(strings.ToLower(b), -1)
	for i := range min(len(left), len(right)) {
		x, y := left[i], right[i]
		if isNumber(x) && isNumber(y) {
			x, y = strings.TrimLeft(x, "0"), strings.TrimLeft(y, "0")
			if len(x) != len(y) {
				return cmp.Compare(len(x), len(y))
			}
		}
		if x != y {
			return cmp.Compare(x, y)
		}
	}
	return cmp.Or(cmp.Compare(len(left), len(right)), cmp.Compare(a, b))
}

func isNumber(part string) bool { return '0' <= part[0] && part[0] <= '9' }

// hues is the number of colours in the style sheet.
const hues = 12

var numbered = regexp.MustCompile(`(?s)^(.*?)(\d{0,9})$`)

// hue picks a vehicle's colour by its id alone, so that it is the same in every version
// and on every day. Vehicles that are numbered in a row get different ones.
func hue(id string) int {
	parts := numbered.FindStringSubmatch(strings.ToValidUTF8(id, ""))
	number, _ := strconv.Atoi(parts[2]) // No number counts as 0.
	stem := fnv.New32a()
	stem.Write([]byte(parts[1]))
	return (int(stem.Sum32()%hues) + number) % hues
}
