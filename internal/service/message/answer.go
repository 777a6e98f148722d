package message

import (
	"encoding/json"
	"sort"
	"strings"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Schedule is one vehicle's whole day in one version.
type Schedule struct {
	Depot     string       `json:"depot"`
	Date      storage.Date `json:"date"`
	Version   int          `json:"version"`
	RequestID string       `json:"request_id"`
	Vehicle   string       `json:"vehicle"`
	Trips     []model.Trip `json:"trips"`
	Breaks    []model.Rest `json:"breaks,omitempty"`
	Base      string       `json:"base,omitempty"`
	Driver    string       `json:"driver,omitempty"`
	Down      bool         `json:"down,omitempty"`
	// Truncated means that later trips are missing; the views hold them.
	Truncated bool `json:"truncated,omitempty"`
}

// Planned follows the last [Schedule] of a version.
type Planned struct {
	Depot      string             `json:"depot"`
	Date       storage.Date       `json:"date"`
	Version    int                `json:"version"`
	RequestID  string             `json:"request_id"`
	Timezone   string             `json:"timezone"`
	Status     model.Status       `json:"status"`
	Cost       float64            `json:"cost"`
	LowerBound *float64           `json:"lower_bound"`
	Gap        *float64           `json:"gap"`
	Unassigned []model.Unassigned `json:"unassigned"`
	// MaxExtraPriority is the plan's.
	MaxExtraPriority *model.Priority `json:"max_extra_priority,omitempty"`
	// Schedules is the number of [Schedule] messages that came before.
	Schedules int `json:"schedules"`
	// EventIDs are the events that this version answers. RequestID is the last of them.
	EventIDs []string `json:"event_ids,omitempty"`
	// Digests holds, by id, that of each message that this version answers.
	Digests  map[string]Digest `json:"digests,omitempty"`
	Cause    string            `json:"cause,omitempty"`
	Warnings []string          `json:"warnings,omitempty"`
	Present  model.Instant     `json:"present,omitzero"`
	Changes  *model.Changes    `json:"changes,omitempty"`
	Stats    model.Stats       `json:"stats"`
	// Truncated means that lists are cut short or missing; Postgres holds them.
	Truncated bool `json:"truncated,omitempty"`
}

// Failed answers a request or an event that yields no version. Its first three
// fields are present where they could be read.
type Failed struct {
	RequestID string       `json:"request_id,omitempty"`
	Depot     string       `json:"depot,omitempty"`
	Date      storage.Date `json:"date,omitempty"`
	Fault
	// Digest is that of the message that failed.
	Digest    Digest `json:"digest,omitempty"`
	Truncated bool   `json:"truncated,omitempty"`
}

// Fit returns an answer's body as it is, or truncated to at most limit bytes.
func (p Prefix) Fit(subject string, body []byte, limit int) ([]byte, error) {
	switch {
	case len(body) <= limit:
		return body, nil
	case subject == p.Failed():
		return shorten(body, limit, func(m *Failed, keep int) {
			m.Truncated, m.Text = true, strings.ToValidUTF8(m.Text[:min(keep, len(m.Text))], "")
		})
	case p.IsSchedule(subject):
		return shorten(body, limit, func(m *Schedule, keep int) {
			m.Truncated, m.Trips = true, m.Trips[:min(keep, len(m.Trips))]
		})
	}
	return shorten(body, limit, func(m *Planned, keep int) {
		m.Truncated, m.Changes, m.Digests = true, nil, nil
		m.Unassigned = m.Unassigned[:min(keep, len(m.Unassigned))]
		m.Warnings = m.Warnings[:min(keep, len(m.Warnings))]
		m.EventIDs = m.EventIDs[:min(keep, len(m.EventIDs))]
	})
}

// shorten keeps as many entries of a message's lists as fit in limit bytes.
func shorten[M Schedule | Planned | Failed](body []byte, limit int, cut func(m *M, keep int)) ([]byte, error) {
	var whole M
	if err := json.Unmarshal(body, &whole); err != nil {
		return nil, err
	}
	encode := func(keep int) ([]byte, error) {
		part := whole
		cut(&part, keep)
		return json.Marshal(part)
	}
	tooMany := sort.Search(limit, func(keep int) bool {
		part, err := encode(keep)
		return err != nil || len(part) > limit
	})
	return encode(max(tooMany-1, 0))
}
