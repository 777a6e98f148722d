package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Column says how a column was read.
type Column struct {
	// Sheet names the file and the worksheet. Subject is "orders" or "vehicles", or
	// empty if that cannot be told.
	Sheet   string `json:"sheet"`
	Subject string `json:"subject"`
	// Title is unique in its sheet: a repeated one is numbered, and a missing one is "column 5".
	Title string `json:"title"`
	// Meaning is in the words of a [Mapping]. It is empty if there is a Doubt.
	Meaning string   `json:"meaning"`
	Samples []string `json:"samples"`
	// Doubt says why the user must settle the meaning, and Choices are the likely ones.
	Doubt   string   `json:"doubt,omitempty"`
	Choices []string `json:"choices,omitempty"`
	// Chosen is set if the meaning is the user's, given now or kept.
	Chosen bool `json:"chosen,omitempty"`
	// Given is what [Day.Columns] says of it.
	Given string `json:"-"`
}

// anyMeaning stands in a message for a meaning that only the user knows.
const anyMeaning = "MEANING"

// question leaves a column for the user to settle, unless it is in doubt already.
func (c *column) question(why string, choices ...string) {
	if c.doubt == "" {
		c.doubt, c.choices = why, choices
	}
}

// samples returns the column's first few different values.
func (h *header) samples(c *column) []string {
	const most = 3
	samples := []string{}
	for _, value := range h.values(c) {
		if text := fmt.Sprintf("%.60s", value.text); !slices.Contains(samples, text) {
			if samples = append(samples, text); len(samples) == most {
				break
			}
		}
	}
	return samples
}

func (h *header) account(day Day) (all []Column) {
	for i := range h.columns {
		c := &h.columns[i]
		out := Column{
			Sheet: h.table.name, Subject: string(h.subject), Title: c.title, Samples: h.samples(c),
			Doubt: c.doubt, Choices: slices.DeleteFunc(slices.Clone(c.choices), func(m string) bool { return m == anyMeaning }), Chosen: c.chosen, Given: day.Columns.find(h.subject, c.title),
		}
		switch {
		case c.untitled && len(out.Samples) == 0:
			continue
		case c.doubt != "":
		case c.field == "":
			out.Meaning = string(fieldRemark)
		default:
			out.Meaning = c.spell(h.subject)
		}
		if h.undecided {
			out.Subject = ""
		}
		all = append(all, out)
	}
	return all
}

// doubts has a fault for each column in doubt, with the flags that settle it, and then
// says how the other columns were understood.
func (h *header) doubts() error {
	var faults []error
	var understood []string
	at := h.table.rows[h.at]
	for i := range h.columns {
		switch c := &h.columns[i]; {
		case c.doubt != "":
			faults = append(faults, h.table.fault(at, c.String(), "", c.doubt+"; settle it with "+c.flags()))
		case c.field != "" && c.field != fieldRemark:
			understood = append(understood, fmt.Sprintf("%.60s=%s", c.title, c.spell(h.subject)))
		}
	}
	if len(faults) > 0 && len(understood) > 0 && !h.undecided {
		faults = append(faults, h.table.fault(at, "", "", fmt.Sprintf("the rest is understood as %s: %s", h.subject, strings.Join(understood, ", "))))
	}
	return errors.Join(faults...)
}

// flags can be pasted into a shell.
func (c *column) flags() string {
	flags := make([]string, len(c.choices))
	for i, choice := range c.choices {
		flags[i] = flag(c.title, choice)
	}
	return strings.Join(flags, " or ")
}

func flag(title, meaning string) string {
	title = strings.Join(strings.Fields(fmt.Sprintf("%.*s", maxTitleBytes, title)), " ")
	return "--column '" + strings.ReplaceAll(title+"="+meaning, "'", `'\''`) + "'"
}
