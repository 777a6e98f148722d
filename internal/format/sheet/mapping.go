package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tripd/tripd/internal/text/spelling"
	"github.com/tripd/tripd/model"
)

// Mapping is what a user says that columns mean, by title: "Dauer" is "service:min".
// A title that begins with "orders:" or "vehicles:" holds for that subject alone.
type Mapping map[string]string

// Auto is the meaning that leaves a column to its title again.
const Auto = "auto"

// The limits on a [Mapping].
const (
	maxTitleBytes   = 500
	maxMeaningBytes = 500
)

// Validate refuses the meanings that no sheet could have.
func (m Mapping) Validate() error {
	if len(m) > 2*MaxColumns {
		return &model.InputError{Field: "--column", Cause: fmt.Sprintf("is given too often; the limit is %d", 2*MaxColumns)}
	}
	var faults []error
	for _, title := range slices.Sorted(maps.Keys(m)) {
		if err := validateChoice(title, m[title]); err != nil {
			faults = append(faults, &model.InputError{Field: "--column", Value: fmt.Sprintf("%.80q", title+"="+m[title]), Cause: err.Error()})
		}
	}
	return errors.Join(faults...)
}

func validateChoice(title, text string) error {
	if len(title) > maxTitleBytes || len(text) > maxMeaningBytes {
		return fmt.Errorf("is too long; the limit is %d bytes for a title and %d for a meaning", maxTitleBytes, maxMeaningBytes)
	}
	known := []string{Auto}
	for _, s := range []subject{orders, vehicles} {
		if m, _, err := parseMeaning(text, s, nil); m.field != "" || text == Auto {
			return err
		}
		for _, f := range fieldsOf[s] {
			known = append(known, s.word(f))
		}
	}
	word, _, _ := strings.Cut(strings.ToLower(text), ":")
	if nearest := spelling.Nearest(word, known); spelling.Edits(word, nearest) <= 2 {
		return fmt.Errorf("is no meaning of a column; the nearest is %q", nearest)
	}
	slices.Sort(known)
	return fmt.Errorf("is no meaning of a column; choose among %s", strings.Join(slices.Compact(known), ", "))
}

// Key is how a [Mapping] names a title of one subject. Case and spacing do not matter.
func Key(subject, title string) string { return subject + ":" + plainTitle(title) }

func plainTitle(title string) string {
	return strings.Join(strings.Fields(strings.ToLower(clean(title))), " ")
}

// plain returns the mapping with its titles as [Mapping.find] looks for them.
func (m Mapping) plain() Mapping {
	plain := make(Mapping, len(m))
	for _, title := range slices.Sorted(maps.Keys(m)) {
		plain[plainTitle(title)] = m[title]
	}
	return plain
}

func (m Mapping) find(s subject, title string) string {
	if len(m) == 0 {
		return ""
	}
	return cmp.Or(m[Key(string(s), title)], m[plainTitle(title)])
}

// Unmatched refuses the titles that none of the columns has.
func (m Mapping) Unmatched(columns []Column) error {
	var titles []string
	had := map[string]bool{}
	for _, c := range columns {
		titles, had[plainTitle(c.Title)], had[Key(c.Subject, c.Title)] = append(titles, c.Title), true, true
	}
	var faults []error
	for _, title := range slices.Sorted(maps.Keys(m)) {
		if had[plainTitle(title)] {
			continue
		}
		cause := "no sheet has a column of that title"
		if len(titles) > 0 {
			cause += fmt.Sprintf("; the nearest is %.60q", spelling.Nearest(title, titles))
		}
		faults = append(faults, &model.InputError{Field: "--column", Value: fmt.Sprintf("%.80q", title), Cause: cause})
	}
	return errors.Join(faults...)
}
