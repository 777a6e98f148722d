package sheet

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/tripd/tripd/model"
)

// ReadCSV reads delimited text, whose lines end in \n. A bad row of orders that
// has an id of its own is no error here; see [Contents.Err].
func ReadCSV(name, text string, day Day) (*Contents, error) {
	if len(text) > MaxBytes {
		return nil, &model.InputError{Where: name, Cause: fmt.Sprintf("is too large; the limit for CSV is %d MiB", MaxBytes>>20)}
	}
	day = day.plain()
	t, err := splitCSV(name, text, chooseDelimiter(text, day), math.MaxInt)
	if err != nil {
		return nil, err
	}
	return read(name, []*table{t}, day)
}

var delimiterHint = regexp.MustCompile(`^"?sep=([[:punct:]\t])"?\n`)

// chooseDelimiter takes Excel's hint, or else the delimiter under which a header
// names the most known columns, or else has the most cells.
func chooseDelimiter(text string, day Day) byte {
	if hint := delimiterHint.FindStringSubmatch(text[:min(len(text), 16)]); hint != nil {
		return hint[1][0]
	}
	best, most, widest := byte(','), 0, 0
	for _, delimiter := range []byte(",;\t|") {
		head, _ := splitCSV("", text, delimiter, headerDepth) // the rows before a fault still tell
		if h := findHeader(head, day); h != nil && h.known > most {
			best, most = delimiter, h.known
		} else if h := guessHeader(head, day); most == 0 && h != nil && len(h.columns) > widest {
			best, widest = delimiter, len(h.columns)
		}
	}
	return best
}

// splitCSV is more patient than encoding/csv with spaces around quotes and with
// quotes inside a cell, yet never lets an unclosed quote swallow the rows after
// it. Rows are numbered by the line on which they begin.
func splitCSV(name, text string, delimiter byte, rows int) (*table, error) {
	t := &table{name: name, delimiter: delimiter}
	for line := 1; text != "" && len(t.rows) < rows; line++ {
		r := row{number: line}
		if strings.HasPrefix(text, "# ") && len(t.rows) > 0 {
			_, text, _ = strings.Cut(text, "\n")
			continue
		}
		for more := true; more; {
			value, rest, closed := cutCell(text, delimiter)
			if !closed {
				return t, t.fault(r, fmt.Sprintf("column %d", len(r.cells)+1), "", "has a quote that is never closed")
			}
			if len(r.cells) <= MaxColumns || value != "" {
				r.cells = append(r.cells[:min(len(r.cells), MaxColumns+1)], cell{text: value})
			}
			line += strings.Count(value, "\n")
			more, text = rest != "" && rest[0] == delimiter, rest[min(1, len(rest)):]
		}
		if err := t.add(r); err != nil {
			return t, err
		}
	}
	return t, nil
}

// cutCell returns the first cell, and the text from the delimiter or line end after it.
func cutCell(text string, delimiter byte) (value, rest string, closed bool) {
	end := 0
	for end < len(text) && text[end] != delimiter && text[end] != '\n' {
		end++
	}
	body, quoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`)
	if !quoted {
		return text[:end], text[end:], true
	}
	for at := 0; ; at += 2 {
		next := strings.IndexByte(body[at:], '"')
		if next < 0 {
			return "", "", false
		}
		if at += next; strings.HasPrefix(body[at:], `""`) {
			continue
		}
		if rest = strings.TrimLeft(body[at+1:], " "); rest == "" || rest[0] == delimiter || rest[0] == '\n' {
			return strings.ReplaceAll(body[:at], `""`, `"`), rest, true
		}
		// A cell such as `"Nord" bakery` is not quoted, but begins with a quote.
		return text[:end], text[end:], len(text)-len(rest) <= end
	}
}
