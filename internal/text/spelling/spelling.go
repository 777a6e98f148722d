// Package spelling suggests what a misspelt name was meant to be, and spells amounts.
package spelling

// Nearest returns the known name that the fewest edits turn word into, the first
// of them on a tie. known must not be empty.
func Nearest(word string, known []string) string {
	// The rest of a very long word cannot change which name is meant.
	word = word[:min(len(word), 64)]
	best, least := known[0], Edits(word, known[0])
	for _, name := range known[1:] {
		if n := Edits(word, name); n < least {
			best, least = name, n
		}
	}
	return best
}

// Edits is the Levenshtein distance, over bytes.
func Edits(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			replace := diagonal
			if a[i] != b[j] {
				replace++
			}
			diagonal = row[j+1]
			row[j+1] = min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
