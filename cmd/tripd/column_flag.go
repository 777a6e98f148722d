package main

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// columnFlag gathers every --column, by title.
type columnFlag map[string]string

func addColumnFlag(set *pflag.FlagSet) columnFlag {
	f := columnFlag{}
	set.Var(f, "column", "sheets: what a column means, as `TITLE=MEANING`, such as Dauer=service:min, Kisten=demand:crates or Tour=ignore; repeatable")
	return f
}

// Set cuts at the last "=", since a title may hold one.
func (f columnFlag) Set(text string) error {
	at := strings.LastIndex(text, "=")
	if at < 1 {
		return errors.New("must be TITLE=MEANING, such as Dauer=service:min")
	}
	f[text[:at]] = strings.TrimSpace(text[at+1:])
	return nil
}

func (f columnFlag) String() string { return strings.Join(slices.Sorted(maps.Keys(f)), ", ") }

func (columnFlag) Type() string { return "string" }
