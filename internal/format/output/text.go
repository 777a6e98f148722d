package output

import (
	"strconv"
	"strings"
	"unicode"
)

// Harmless spells out, as Go would, each character with which a user's text
// could steer a terminal, break a line or reverse the text after it.
func Harmless(text string) string { return spellOut(text, "") }

// HarmlessLines is [Harmless] for a message that has line ends and tabs of its own.
func HarmlessLines(text string) string { return spellOut(text, "\n\t") }

// spellOut is Harmless for all characters but those in keep.
func spellOut(text, keep string) string {
	var out strings.Builder
	for _, r := range text { // ranging turns bytes that are not UTF-8 into U+FFFD
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) && !strings.ContainsRune(keep, r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
