package model

import "strings"

// InputError is a fault in what a user supplied. Trying again cannot help.
type InputError struct {
	// Where is the file, row or object: `orders.csv row 7`, `vehicle "van1"`.
	Where string
	// Field and Value are the offending field and its text, where there is one.
	Field, Value string
	// Cause says what is wrong, and if possible how to mend it.
	Cause string
}

func (e *InputError) Error() string {
	var parts []string
	for _, part := range []string{e.Where, strings.TrimSpace(e.Field + " " + e.Value), e.Cause} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ": ")
}
