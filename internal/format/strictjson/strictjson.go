// Package strictjson decodes JSON that people wrote. Unlike encoding/json it
// ignores nothing: an unknown or repeated field, a name in another case and a
// surplus list entry are all errors, each with its line, path and value.
package strictjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/tripd/tripd/model"
)

// The limits on any document.
const (
	MaxDepth   = 32
	MaxEntries = model.MaxOrders
)

// Path leads from the document's root to a value.
type Path []Step

// Step is an object's field, or else a position in a list.
type Step struct {
	Field string
	Index int
}

func (p Path) String() string {
	var out strings.Builder
	for _, step := range p {
		if step.Field == "" {
			out.WriteString("[" + strconv.Itoa(step.Index) + "]")
		} else {
			fmt.Fprintf(&out, ".%.60s", step.Field)
		}
	}
	return strings.TrimPrefix(out.String(), ".")
}

// Excuse is asked about each value of the wrong type. If it returns true, the
// value is left at zero and decoding goes on. It must not keep the path.
type Excuse func(path Path, value, cause string) bool

// Decode fills *into from data. A null field counts as absent. Every error is a
// [model.InputError] that speaks of the document by the given name. The excuse
// may be nil.
func Decode[T any](name string, data []byte, into *T, excuse Excuse) error {
	d := &decoder{scanner: scanner{data: data}, name: name, excuse: excuse, fields: map[reflect.Type]fieldSet{}}
	if !json.Valid(data) {
		return d.syntaxFault()
	}
	return d.value(reflect.ValueOf(into).Elem())
}

type decoder struct {
	scanner
	name   string
	excuse Excuse
	path   Path
	fields map[reflect.Type]fieldSet
}

func (d *decoder) fault(at int, value, cause string) error {
	line := 1 + bytes.Count(d.data[:at], []byte("\n"))
	return &model.InputError{Where: fmt.Sprintf("%s line %d", d.name, line), Field: d.path.String(), Value: value, Cause: cause}
}

var tooDeep = fmt.Sprintf("nesting is past the limit of %d levels", MaxDepth)

func (d *decoder) syntaxFault() error {
	syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(d.data, new(json.RawMessage)))
	if !ok {
		return d.fault(0, "", "is not valid JSON")
	}
	at := min(int(syntax.Offset), len(d.data))
	if strings.Contains(syntax.Error(), "max depth") {
		return d.fault(at, "", tooDeep)
	}
	at = max(0, at-1)
	column := at - bytes.LastIndexByte(d.data[:at], '\n')
	return d.fault(at, "", fmt.Sprintf("is not valid JSON at column %d: %v", column, syntax))
}

// mismatch passes over the value at start, which is not what cause says it must be.
func (d *decoder) mismatch(start int, cause string) error {
	d.at = start
	raw, depth := d.skip()
	if len(d.path)+depth > MaxDepth {
		return d.fault(start, "", tooDeep)
	}
	const longest = 60
	value := strings.Join(strings.Fields(strings.ToValidUTF8(string(raw[:min(len(raw), longest)]), "")), " ")
	if len(raw) > longest {
		value += "…"
	}
	if d.excuse != nil && d.excuse(d.path, value, cause) {
		return nil
	}
	return d.fault(start, value, cause)
}
