package outbox

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/tripd/tripd/internal/service/message"
)

// laneKey names the letters that must keep their order: those of one depot-day, by
// how their subjects begin. Any other letter is alone in its lane, which has its id.
type laneKey struct {
	schedules, summary string
	id                 int64
}

// lane is the letters of one batch that have the same key.
type lane struct {
	key     laneKey
	letters []queued
	err     error
}

func sortIntoLanes(prefix message.Prefix, batch []queued) (lanes []*lane) {
	byKey := map[laneKey]*lane{}
	for _, letter := range batch {
		var key laneKey
		if key.schedules, key.summary = prefix.SameDay(letter.Subject); key.summary == "" {
			key.id = letter.ID
		}
		if byKey[key] == nil {
			byKey[key] = &lane{key: key}
			lanes = append(lanes, byKey[key])
		}
		byKey[key].letters = append(byKey[key].letters, letter)
	}
	return lanes
}

// takeHead returns the letters that may travel together: neighbouring schedules, or
// one other letter. A summary stands between any two versions of a day, so nothing
// can overtake a lost letter that it has to follow.
func (l *lane) takeHead(prefix message.Prefix) (head []queued) {
	if l.err != nil || len(l.letters) == 0 {
		return nil
	}
	n := slices.IndexFunc(l.letters, func(letter queued) bool { return !prefix.IsSchedule(letter.Subject) })
	if n < 0 {
		n = len(l.letters)
	}
	head, l.letters = l.letters[:max(n, 1)], l.letters[max(n, 1):]
	return head
}

func (l *lane) fail(letter queued, err error) {
	if l.err == nil {
		l.err = fmt.Errorf("publishing %s: %w", letter.Subject, err)
	}
}

// A lane that failed rests before its next try. A refusal costs the other lanes next
// to nothing. Silence costs them [receiptTime], so its rest doubles.
const (
	firstRest   = 500 * time.Millisecond
	longestRest = 30 * time.Second
)

type rest struct {
	length time.Duration
	until  time.Time
	cause  error
}

type restingLanes map[laneKey]rest

// add reports whether the lane's fault is new.
func (r *restingLanes) add(l *lane) bool {
	if *r == nil {
		*r = restingLanes{}
	}
	last, known := (*r)[l.key]
	length := firstRest
	if errors.Is(l.err, errNoReceipt) {
		length = min(max(2*last.length, receiptTime), longestRest)
	}
	(*r)[l.key] = rest{length, time.Now().Add(length), l.err}
	return !known
}

// skipped returns the beginnings of subjects, and the ids, that a batch leaves out.
func (r *restingLanes) skipped(now time.Time) (subjects []string, ids []int64) {
	subjects, ids = []string{}, []int64{}
	for key, rest := range *r {
		switch {
		case !rest.until.After(now):
		case key.summary == "":
			ids = append(ids, key.id)
		default:
			subjects = append(subjects, key.schedules, key.summary)
		}
	}
	return subjects, ids
}

// forgetAllBut drops the lanes whose rest is over and whose letters are gone, since
// another daemon has sent them or an operator has deleted them.
func (r *restingLanes) forgetAllBut(lanes []*lane, now time.Time) {
	maps.DeleteFunc(*r, func(key laneKey, rest rest) bool {
		return !rest.until.After(now) && !slices.ContainsFunc(lanes, func(l *lane) bool { return l.key == key })
	})
}

// err returns the cause of any one rest.
func (r *restingLanes) err() error {
	for _, rest := range *r {
		return rest.cause
	}
	return nil
}
