package input

import (
	"encoding/json"

	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/model"
)

// Spec parses a problem JSON. A value of the wrong type inside an order rejects
// only that order, as long as its id can be read.
func (f *File) Spec() (*model.Spec, error) {
	rejected := map[int]*model.Rejection{}
	spec := &model.Spec{}
	err := strictjson.Decode(f.Name, f.data, spec, func(path strictjson.Path, value, cause string) bool {
		if len(path) < 3 || path[0].Field != "orders" || path[2].Field == "id" {
			return false
		}
		if order := path[1].Index; rejected[order] == nil {
			fault := model.InputError{Field: path[2:].String(), Value: value, Cause: cause}
			rejected[order] = &model.Rejection{Reason: model.ReasonInvalid, Detail: fault.Error()}
		}
		return true
	})
	if err != nil && f.has("status") && !f.has("depot") {
		return nil, &model.InputError{Where: f.Name, Cause: "is a plan, where a problem is wanted"}
	}
	if err != nil {
		return nil, err
	}
	for order, rejection := range rejected {
		spec.Orders[order].Rejected = rejection
	}
	return spec, nil
}

// Plan parses a plan JSON.
func (f *File) Plan() (*model.Plan, error) {
	if f.Kind != JSON {
		return nil, &model.InputError{Where: f.Name, Cause: "is not a plan in JSON; write one with --format json"}
	}
	plan := &model.Plan{}
	err := strictjson.Decode(f.Name, f.data, plan, nil)
	if err != nil && f.has("depot") && !f.has("status") {
		return nil, &model.InputError{Where: f.Name, Cause: "is a problem, where a plan is wanted"}
	}
	if err != nil {
		return nil, err
	}
	return plan, nil
}

// has reports whether the file is a JSON object with that field.
func (f *File) has(field string) bool {
	var fields map[string]json.RawMessage
	return json.Unmarshal(f.data, &fields) == nil && fields[field] != nil
}
