// Package charset decodes text files as editors and spreadsheets save them.
package charset

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrNotText is the fault of a binary file.
var ErrNotText = errors.New("is not text")

// Decode returns data as UTF-8 with no byte-order mark, in lines that end in \n.
func Decode(data []byte) ([]byte, error) {
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	data = bytes.TrimRight(data, "\x00\x1a") // padding, and DOS's end of file
	if at := bytes.IndexByte(data, 0); at >= 0 {
		return nil, fmt.Errorf("%w: line %d holds a NUL byte", ErrNotText, 1+bytes.Count(data[:at], []byte("\n")))
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	for mark := []byte("\ufeff"); bytes.HasPrefix(data, mark); {
		data = data[len(mark):]
	}
	if utf8.Valid(data) {
		return data, nil
	}
	return fromWindows1252(data)
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by the zero
// bytes of a first letter. It returns nil for any other text.
func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case len(data) < 4:
		return nil
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0xfe && data[1] == 0xff, data[1] != 0 && data[0] == 0 && data[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// fromWindows1252 converts the lines that are not UTF-8, so that a file pasted
// together from both reads well too.
func fromWindows1252(data []byte) ([]byte, error) {
	out, number := make([]byte, 0, len(data)+len(data)/8), 0
	for line := range bytes.Lines(data) {
		if number++; utf8.Valid(line) {
			out = append(out, line...)
			continue
		}
		var ok bool
		if out, ok = appendWestern(out, line); !ok {
			return nil, fmt.Errorf("line %d is neither UTF-8 nor Windows-1252, and its encoding cannot be told; save the file as UTF-8", number)
		}
	}
	return out, nil
}

// appendWestern reports false for four accented letters in a row. No western word
// has them, but words in Cyrillic, Greek and Asian code pages do.
func appendWestern(out, line []byte) (_ []byte, ok bool) {
	for run := 0; len(line) > 0; {
		r, size := utf8.DecodeRune(line)
		// The likes of Ã© are UTF-8 that has strayed in; nobody writes them.
		if lead := line[0]; lead < utf8.RuneSelf || size > 1 && (lead == 0xc2 || lead == 0xc3 || lead == 0xe2) {
			run = 0
		} else if r, size = charmap.Windows1252.DecodeByte(lead), 1; lead != noBreakSpace {
			run++
		}
		if run == 4 || r == utf8.RuneError {
			return nil, false
		}
		out, line = utf8.AppendRune(out, r), line[size:]
	}
	return out, true
}

const noBreakSpace = 0xa0
