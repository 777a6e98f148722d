package config

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// kind is how a setting is written.
type kind string

const (
	kindText     kind = "string"
	kindSecret   kind = "secret"
	kindURL      kind = "url"
	kindInteger  kind = "int"
	kindNumber   kind = "number"
	kindDuration kind = "duration"
	kindBool     kind = "bool"
	kindSize     kind = "size"
)

// value reads and shows one field of a Config. Flags, variables and the file
// all go through set, so they accept and refuse the same things.
type value struct {
	kind kind
	set  func(text string) error
	// show never reveals a secret.
	show func() string
}

func textual[T ~string](k kind, field *T, check func(string) error) value {
	return value{k, func(text string) error {
		*field = T(text)
		return check(text)
	}, func() string { return fmt.Sprint(*field) }}
}

func anything(string) error { return nil }

func text(field *string) value   { return textual(kindText, field, anything) }
func secret(field *Secret) value { return textual(kindSecret, field, anything) }

// address accepts an empty URL, which switches its feature off.
func address(field *URL, check func(string) error) value {
	return textual(kindURL, field, func(text string) error {
		if text == "" {
			return nil
		}
		return check(text)
	})
}

func choice(field *string, choices ...string) value {
	return textual(kindText, field, func(text string) error {
		if !slices.Contains(choices, text) {
			return fmt.Errorf("must be one of %s", strings.Join(choices, ", "))
		}
		return nil
	})
}

func boolean(field *bool) value {
	return value{kindBool, func(text string) error {
		on, err := strconv.ParseBool(text)
		if err != nil {
			return errors.New("must be true or false")
		}
		*field = on
		return nil
	}, func() string { return strconv.FormatBool(*field) }}
}

func integer(field *int, least, most int) value {
	return value{kindInteger, func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return fmt.Errorf("must be a whole number from %d to %d", least, most)
		}
		*field = n
		return nil
	}, func() string { return strconv.Itoa(*field) }}
}

func number(field *float64, least, most float64) value {
	plain := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	return value{kindNumber, func(text string) error {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(x) || x < least || x > most {
			return fmt.Errorf("must be a number from %s to %s", plain(least), plain(most))
		}
		*field = x
		return nil
	}, func() string { return plain(*field) }}
}

const day = 24 * time.Hour

func duration(field *time.Duration, least, most time.Duration) value {
	return value{kindDuration, func(text string) error {
		d, err := parseDuration(text)
		if err != nil {
			return errors.New("must be a duration with its unit, such as 500ms, 30s, 10m, 2h or 30d")
		}
		if d < least || d > most {
			return fmt.Errorf("must be from %s to %s", formatDuration(least), formatDuration(most))
		}
		*field = d
		return nil
	}, func() string { return formatDuration(*field) }}
}

// parseDuration adds whole days to what Go's durations can say.
func parseDuration(text string) (time.Duration, error) {
	if days, ok := strings.CutSuffix(text, "d"); ok {
		n, err := strconv.ParseUint(days, 10, 16)
		return time.Duration(n) * day, err
	}
	return time.ParseDuration(text)
}

func formatDuration(d time.Duration) string {
	switch {
	case d == 0 || d%time.Minute != 0:
		return d.String()
	case d%day == 0:
		return fmt.Sprintf("%dd", d/day)
	case d%time.Hour == 0:
		return fmt.Sprintf("%dh", d/time.Hour)
	default:
		return fmt.Sprintf("%dm", d/time.Minute)
	}
}

var sizeUnits = map[string]float64{
	"": 1, "b": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
}

// ParseSize reads a number of bytes such as 500MB or 2GiB.
func ParseSize(text string, least, most int64) (int64, error) {
	text = strings.ToLower(text)
	digits := strings.TrimRight(text, "kmgtib ")
	n, err := strconv.ParseFloat(digits, 64)
	n *= sizeUnits[strings.TrimSpace(text[len(digits):])]
	if err != nil || math.IsNaN(n) || n < float64(least) || n > float64(most) {
		return 0, fmt.Errorf("must be a size from %s to %s", formatSize(least), formatSize(most))
	}
	return int64(n), nil
}

func size(field *int64, least, most int64) value {
	return value{kindSize, func(text string) (err error) {
		*field, err = ParseSize(text, least, most)
		return err
	}, func() string { return formatSize(*field) }}
}

// sizeOrAuto keeps "auto" as 0.
func sizeOrAuto(field *int64, least, most int64) value {
	const auto = "auto"
	given := size(field, least, most)
	return value{kindSize, func(text string) error {
		if text != auto {
			return given.set(text)
		}
		*field = 0
		return nil
	}, func() string {
		if *field == 0 {
			return auto
		}
		return given.show()
	}}
}

func formatSize(bytes int64) string {
	for _, unit := range []string{"TiB", "GiB", "MiB"} {
		if step := int64(sizeUnits[strings.ToLower(unit)]); bytes%step == 0 {
			return fmt.Sprint(bytes/step, unit)
		}
	}
	return fmt.Sprint(bytes, "B")
}
