package model

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// MarshalJSON writes NaN as null.
func (r TravelRow) MarshalJSON() ([]byte, error) {
	out := append(make([]byte, 0, 6*len(r)+2), '[')
	for i, x := range r {
		if i > 0 {
			out = append(out, ',')
		}
		switch {
		case math.IsNaN(x):
			out = append(out, "null"...)
		case x == float64(int32(x)):
			out = strconv.AppendInt(out, int64(x), 10)
		default:
			out = strconv.AppendFloat(out, x, 'f', -1, 64)
		}
	}
	return append(out, ']'), nil
}

// UnmarshalJSON reads null as NaN. A matrix is nearly all of a problem's bytes,
// so this avoids reflection; like any Unmarshaler it relies on valid JSON.
func (r *TravelRow) UnmarshalJSON(data []byte) error {
	data, isList := bytes.CutPrefix(bytes.TrimSpace(data), []byte("["))
	if !isList {
		return errors.New("must be a list of numbers and nulls")
	}
	data = bytes.TrimSpace(bytes.TrimSuffix(data, []byte("]")))
	row := make(TravelRow, 0, bytes.Count(data, []byte(","))+1)
	for len(data) > 0 {
		end := 0
		for end < len(data) && data[end] != ',' {
			end++
		}
		word := bytes.TrimSpace(data[:end])
		x, ok := parseCell(word)
		if !ok {
			return fmt.Errorf("entry %d, %.40s, must be a number or null", len(row), word)
		}
		row, data = append(row, x), data[min(end+1, len(data)):]
	}
	*r = row
	return nil
}

func parseCell(word []byte) (float64, bool) {
	whole := 0
	for i, c := range word {
		if c < '0' || c > '9' || i >= 9 {
			if string(word) == "null" {
				return math.NaN(), true
			}
			x, err := strconv.ParseFloat(string(word), 64)
			return x, err == nil
		}
		whole = whole*10 + int(c-'0')
	}
	return float64(whole), len(word) > 0
}
