package config

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/tripd/tripd/internal/text/spelling"
	"github.com/tripd/tripd/model"
)

const fileVariable = variablePrefix + "CONFIG"

// Loader gathers one command's settings.
type Loader struct {
	groups []Group
	file   string
	// flags holds the text of each flag that was given, by key.
	flags map[string]string
}

// Bind adds --config and the flags of the given groups to a command's flags.
// The file and the environment set the other groups all the same.
func Bind(flags *pflag.FlagSet, groups ...Group) *Loader {
	l := &Loader{groups: groups, flags: map[string]string{}}
	flags.StringVar(&l.file, "config", "", "settings `file`; unset means the first tripd.toml in ., ~/.config/tripd and /etc/tripd")
	for _, s := range Default().settings() {
		if s.group == commonGroup || slices.Contains(groups, s.group) {
			if flag := flags.VarPF(&flagText{s, l}, s.flag(), "", s.help); s.kind == kindBool {
				flag.NoOptDefVal = "true"
			}
		}
	}
	return l
}

// flagText keeps a flag's text for Load, since pflag would quote a refused
// secret in its error.
type flagText struct {
	setting
	loader *Loader
}

func (f *flagText) String() string { return f.show() }
func (f *flagText) Type() string   { return string(f.kind) }

func (f *flagText) Set(text string) error {
	f.loader.flags[f.key] = text
	return nil
}

// Load returns the defaults overlaid with the file, the environment and the
// flags. Its error lists every fault, each a [model.InputError].
func (l *Loader) Load() (*Config, error) {
	c := Default()
	settings := c.settings()
	path := l.File()
	inFile, err := readFile(path)
	if err != nil {
		return nil, err
	}
	var faults []error
	for _, s := range settings {
		text, isFlag := l.flags[s.key]
		fileText, isInFile := inFile[s.key]
		delete(inFile, s.key)
		switch variable := os.Getenv(s.variable()); {
		case isFlag:
			faults = append(faults, s.apply("", "--"+s.flag(), text))
		case variable != "":
			faults = append(faults, s.apply("", s.variable(), variable))
		case isInFile:
			faults = append(faults, s.apply(path, s.key, fileText))
		}
	}
	for _, key := range slices.Sorted(maps.Keys(inFile)) {
		cause := "no such setting; the nearest is " + nearest(settings, key).key
		faults = append(faults, &model.InputError{Where: path, Field: strconv.Quote(key), Cause: cause})
	}
	if errors.Join(faults...) == nil {
		for _, g := range l.groups {
			faults = append(faults, c.conflicts(g)...)
		}
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	return c, nil
}

func (s *setting) apply(where, name, text string) error {
	err := s.set(text)
	if err == nil {
		return nil
	}
	fault := &model.InputError{Where: where, Field: name, Cause: err.Error()}
	if s.kind != kindSecret && s.kind != kindURL {
		fault.Value = strconv.Quote(text)
	}
	return fault
}

// StrayVariables describes each TRIPD_* variable that is no setting. They earn a
// warning and not an error because other programs set such names too:
// Kubernetes does, for a service called tripd.
func StrayVariables() []string {
	settings := Default().settings()
	var warnings []string
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		key, ours := strings.CutPrefix(name, variablePrefix)
		if !ours || name == fileVariable {
			continue
		}
		if s := nearest(settings, strings.ToLower(key)); s.variable() != name {
			warnings = append(warnings, fmt.Sprintf("%s is no setting and has no effect; the nearest is %s", name, s.variable()))
		}
	}
	return warnings
}

func nearest(settings []setting, key string) *setting {
	keys := make([]string, len(settings))
	for i, s := range settings {
		keys[i] = s.key
	}
	return &settings[slices.Index(keys, spelling.Nearest(key, keys))]
}
