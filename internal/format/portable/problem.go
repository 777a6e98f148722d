// Package portable writes a problem as JSON, to be stored with its plan or sent
// to another process.
package portable

import (
	"encoding/json"
	"time"

	"github.com/tripd/tripd/model"
)

// Problem is a [model.Problem] of a calendar day. Its JSON leaves out Travel.
// Stored plans hold this JSON, so the model's fields must keep their names.
type Problem struct{ *model.Problem }

type document struct {
	model.Problem
	Timezone string
}

// MarshalJSON implements [json.Marshaler].
func (p Problem) MarshalJSON() ([]byte, error) {
	doc := document{*p.Problem, p.Units.Zone.String()}
	doc.Travel, doc.Units.Zone = nil, nil
	return json.Marshal(doc)
}

// UnmarshalJSON implements [json.Unmarshaler].
func (p *Problem) UnmarshalJSON(data []byte) error {
	var doc document
	err := json.Unmarshal(data, &doc)
	if err == nil {
		doc.Units.Zone, err = time.LoadLocation(doc.Timezone)
	}
	p.Problem = &doc.Problem
	return err
}
