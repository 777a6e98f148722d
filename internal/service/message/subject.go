// Package message is tripd's side of NATS: the subjects, the streams that keep
// them, and the JSON that they carry.
package message

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Prefix begins every subject of one installation.
type Prefix string

// Request is the subject that takes a [Request].
func (p Prefix) Request() string { return string(p) + ".request" }

// Event is the subject that takes an [Event].
func (p Prefix) Event() string { return string(p) + ".event" }

// Failed is the subject of every [Failed].
func (p Prefix) Failed() string { return string(p) + ".failed" }

// Planned is the subject of a day's [Planned] messages.
func (p Prefix) Planned(day storage.Day) string { return string(p) + ".planned." + dayTokens(day) }

// Schedule is the subject of one vehicle's [Schedule] messages.
func (p Prefix) Schedule(day storage.Day, vehicle string) string {
	return p.schedules() + dayTokens(day) + "." + token(vehicle)
}

// Schedules matches the [Schedule] messages of all of a day's vehicles.
func (p Prefix) Schedules(day storage.Day) string { return p.schedules() + dayTokens(day) + ".*" }

// IsSchedule reports whether the subject carries a [Schedule].
func (p Prefix) IsSchedule(subject string) bool { return strings.HasPrefix(subject, p.schedules()) }

// SameDay returns how the subjects of the schedules and of the summary begin for the
// day that a subject speaks of. Both are empty if it speaks of none.
func (p Prefix) SameDay(subject string) (schedules, summary string) {
	planned := string(p) + ".planned."
	day, ok := strings.CutPrefix(subject, planned)
	if !ok {
		rest, ok := strings.CutPrefix(subject, p.schedules())
		if !ok || !strings.Contains(rest, ".") {
			return "", ""
		}
		day = rest[:strings.LastIndexByte(rest, '.')]
	}
	return p.schedules() + day + ".", planned + day
}

// Nudge is where daemons tell each other to look at Postgres. It lies outside
// the prefix, so that it never reaches a subscriber to all of that.
func (p Prefix) Nudge() string { return "_" + string(p) + ".nudge" }

func (p Prefix) schedules() string { return string(p) + ".schedule." }

func dayTokens(day storage.Day) string { return token(day.Depot) + "." + string(day.Date) }

// token escapes free text into one token of a subject.
func token(id string) string {
	var out strings.Builder
	for _, b := range []byte(id) {
		if 'A' <= b && b <= 'Z' || 'a' <= b && b <= 'z' || '0' <= b && b <= '9' || b == '_' || b == '-' {
			out.WriteByte(b)
		} else {
			fmt.Fprintf(&out, "%%%02X", b)
		}
	}
	return out.String()
}

// MaxIDBytes keeps a subject with two escaped ids inside the 4,096 bytes past
// which a NATS server drops the connection, and a key inside Postgres's index.
const MaxIDBytes = 512

// CheckID returns a [model.InputError] for an id that cannot be a key and part
// of a subject.
func CheckID(field, id string) error {
	switch {
	case id == "":
		return &model.InputError{Field: field, Cause: "is required"}
	case len(id) > MaxIDBytes:
		return &model.InputError{Field: field, Value: fmt.Sprintf("%.40q…", id), Cause: fmt.Sprintf("is longer than %d bytes", MaxIDBytes)}
	case strings.ContainsRune(id, 0) || !utf8.ValidString(id):
		return &model.InputError{Field: field, Value: fmt.Sprintf("%q", id), Cause: "must be UTF-8 text with no NUL character"}
	}
	return nil
}
