package sheet

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// clean removes what cannot be seen around a cell, and composes its accents.
func clean(text string) string {
	return norm.NFC.String(strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }))
}

// fold makes the digits, spaces and dashes of a number or a time plain ASCII.
func fold(text string) string {
	return dashes.Replace(strings.ToLower(norm.NFKC.String(text)))
}

var (
	dashes = strings.NewReplacer("−", "-", "–", "-", "—", "-", "’", "'")
	// guarded is how people keep a spreadsheet from dropping leading zeros.
	guarded = regexp.MustCompile(`^(?:="(.*)"|'(\d+))$`)
	// mangled is what a spreadsheet makes of a long number.
	mangled      = regexp.MustCompile(`^\d[.,]\d+E\+\d+$`)
	formulaError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])$`)
)

// blank reports whether a cell is empty, or says so as an export would.
func (c cell) blank() bool {
	return c.number == nil && (c.text == "" || c.text == "-" || c.text == "–" || c.text == `\N` || c.text == "NULL" || c.text == "null")
}

// identifier keeps an id as it is shown, with any leading zeros.
func (c cell) identifier() (string, error) {
	if parts := guarded.FindStringSubmatch(c.text); parts != nil {
		return parts[1] + parts[2], nil
	}
	if mangled.MatchString(c.text) {
		if c.number != nil && *c.number < 1e15 {
			return strconv.FormatFloat(*c.number, 'f', -1, 64), nil
		}
		return "", errors.New("a spreadsheet has dropped some of its digits; format the column as text")
	}
	return c.text, nil
}

// list splits a cell at commas, semicolons, bars and line ends. It may be written
// as a JSON or Postgres array.
func list(text string) []string {
	var items []string
	for item := range strings.FieldsFuncSeq(strings.Trim(text, "[]{}"), func(r rune) bool { return strings.ContainsRune(",;|\n", r) }) {
		if item = strings.Trim(clean(item), `"'`); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func yesOrNo(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "t", "yes", "y", "1", "x", "ja", "wahr":
		return true, nil
	case "false", "f", "no", "n", "0", "nein", "falsch":
		return false, nil
	}
	return false, errors.New("must be yes or no")
}
