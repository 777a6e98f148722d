package strictjson

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tripd/tripd/internal/text/spelling"
)

func (d *decoder) value(v reflect.Value) error {
	first, start := d.peek(), d.at
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(v.Elem())
	}
	if custom, ok := reflect.TypeAssert[json.Unmarshaler](v.Addr()); ok {
		raw, _ := d.skip()
		if err := custom.UnmarshalJSON(raw); err != nil {
			return d.mismatch(start, err.Error())
		}
		return nil
	}
	switch kind := v.Kind(); {
	case kind == reflect.Struct && first == '{':
		return d.object(func(key string) (reflect.Value, error) { return d.field(v, key) }, nil)
	case kind == reflect.Map && first == '{':
		return d.dictionary(v)
	case kind == reflect.Slice && first == '[':
		return d.list(v)
	case kind == reflect.Array && first == '[':
		return d.tuple(v)
	case kind == reflect.String && first == '"':
		v.SetString(d.text())
	case kind == reflect.Bool && (first == 't' || first == 'f'):
		d.skip()
		v.SetBool(first == 't')
	case v.CanInt() || v.CanFloat():
		return d.number(v)
	default:
		return d.mismatch(start, "must be "+describe(v.Type()))
	}
	return nil
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "text in double quotes"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice:
		return "a list"
	case reflect.Array:
		return fmt.Sprintf("a list of %d entries", t.Len())
	default:
		return "an object"
	}
}

func (d *decoder) number(v reflect.Value) error {
	start := d.at
	raw, _ := d.skip()
	x, err := strconv.ParseFloat(string(raw), 64)
	switch {
	case math.IsInf(x, 0), v.CanInt() && math.Abs(x) > 1<<53:
		return d.mismatch(start, "is too large")
	case err != nil:
		return d.mismatch(start, "must be a number")
	case v.CanFloat():
		v.SetFloat(x)
	case x != math.Trunc(x):
		return d.mismatch(start, "must be a whole number")
	default:
		v.SetInt(int64(x))
	}
	return nil
}

// child decodes the next value, which lies one step further along the path.
func (d *decoder) child(step Step, v reflect.Value, nullable bool) error {
	if nullable && d.peek() == 'n' {
		d.skip()
		return nil
	}
	d.path = append(d.path, step)
	err := d.value(v)
	d.path = d.path[:len(d.path)-1]
	return err
}

func (d *decoder) tooMany() error {
	return d.fault(d.at, "", fmt.Sprintf("has too many entries; the limit is %d", MaxEntries))
}

// object decodes each member into the value that slot gives for its key, and
// then tells filled, unless that is nil.
func (d *decoder) object(slot func(key string) (reflect.Value, error), filled func(key string, v reflect.Value)) error {
	seen := map[string]bool{}
	for d.at++; d.more(); {
		key := d.text()
		if seen[key] {
			return d.fault(d.at, "", fmt.Sprintf("the field %.60q appears twice", key))
		}
		if seen[key] = true; len(seen) > MaxEntries {
			return d.tooMany()
		}
		v, err := slot(key)
		if err != nil {
			return err
		}
		if err := d.child(Step{Field: key}, v, true); err != nil {
			return err
		}
		if filled != nil {
			filled(key, v)
		}
	}
	return nil
}

func (d *decoder) dictionary(m reflect.Value) error {
	m.Set(reflect.MakeMap(m.Type()))
	return d.object(
		func(string) (reflect.Value, error) { return reflect.New(m.Type().Elem()).Elem(), nil },
		func(key string, v reflect.Value) { m.SetMapIndex(reflect.ValueOf(key), v) })
}

func (d *decoder) list(v reflect.Value) error {
	v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	for d.at++; d.more(); {
		i := v.Len()
		if i == MaxEntries {
			return d.tooMany()
		}
		v.Grow(1)
		v.SetLen(i + 1)
		if err := d.child(Step{Index: i}, v.Index(i), false); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) tuple(v reflect.Value) error {
	start, entries := d.at, 0
	for d.at++; d.more(); entries++ {
		d.skip()
	}
	if entries != v.Len() {
		return d.mismatch(start, "must be "+describe(v.Type()))
	}
	d.at = start + 1
	for i := 0; d.more(); i++ {
		if err := d.child(Step{Index: i}, v.Index(i), true); err != nil {
			return err
		}
	}
	return nil
}

// fieldSet finds a struct's fields, those of embedded structs too, by their
// names in JSON.
type fieldSet map[string][]int

func (d *decoder) field(v reflect.Value, key string) (reflect.Value, error) {
	set := d.fields[v.Type()]
	if set == nil {
		set = fieldSet{}
		for _, f := range reflect.VisibleFields(v.Type()) {
			if name, _, _ := strings.Cut(f.Tag.Get("json"), ","); name != "" && name != "-" {
				set[name] = f.Index
			}
		}
		d.fields[v.Type()] = set
	}
	index, known := set[key]
	if !known {
		key = fmt.Sprintf("%.60s", key)
		nearest := spelling.Nearest(strings.ToLower(key), slices.Sorted(maps.Keys(set)))
		return v, d.fault(d.at, "", fmt.Sprintf("unknown field %q; the nearest known one is %q", key, nearest))
	}
	return v.FieldByIndex(index), nil
}
