package web

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"
	"time"

	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// whatIf reads the time limit and the body of a solve that stores nothing, once it has a turn.
func (s *server) whatIf(w http.ResponseWriter, r *http.Request, usual time.Duration, most int64, solve func(body []byte, limit time.Duration) error) error {
	text, longest := r.URL.Query().Get("time_limit"), s.desk.Settings.Solver.MaxTimeLimit
	limit, err := (&message.Request{TimeLimit: text}).Limit()
	if err != nil || limit > longest {
		return refuse("time_limit", text, fmt.Sprintf("must be a duration such as 5s, of at most this daemon's max_time_limit of %s", longest))
	}
	release, err := takeTurn(s.solves, "what-if solves")
	if err != nil {
		return err
	}
	defer release()
	body, err := readBody(w, r, most)
	if err != nil {
		return err
	}
	return refusedInput(solve(body, cmp.Or(limit, usual)))
}

func (s *server) postSolve(w http.ResponseWriter, r *http.Request) error {
	return s.whatIf(w, r, s.desk.Settings.Solver.TimeLimit, mostFileBytes, func(body []byte, limit time.Duration) error {
		file, err := input.Read("the problem", bytes.NewReader(body))
		if err != nil {
			return err
		}
		if file.Kind != input.JSON {
			return &model.InputError{Where: file.Name, Cause: "is not a problem JSON"}
		}
		spec, err := file.Spec()
		if err != nil {
			return err
		}
		plan, err := s.desk.Solve(r.Context(), spec, limit)
		if err != nil {
			return err
		}
		return sendJSON(w, http.StatusOK, plan)
	})
}

type trialRequest struct {
	Depot  string        `json:"depot"`
	Date   storage.Date  `json:"date"`
	Events []model.Event `json:"events"`
}

type trialAnswer struct {
	Plan *model.Plan `json:"plan"`
	// Cost and Unassigned are those of the current plan.
	Cost       float64 `json:"current_cost"`
	Unassigned int     `json:"current_unassigned"`
	// Changes are in a dispatcher's words.
	Changes []string `json:"changes"`
}

func (s *server) postTry(w http.ResponseWriter, r *http.Request) error {
	return s.whatIf(w, r, s.desk.Settings.Replan.TimeLimit, mostMessageBytes, func(body []byte, limit time.Duration) error {
		var asked trialRequest
		if err := strictjson.Decode("trial", body, &asked, nil); err != nil {
			return err
		}
		if err := (&message.Request{ID: "trial", Depot: asked.Depot, Date: asked.Date}).Validate(); err != nil {
			return err
		}
		for i := range asked.Events {
			asked.Events[i].ID = client.NewID()
			if err := asked.Events[i].Validate(); err != nil {
				return err
			}
		}
		trial, err := s.desk.Try(r.Context(), storage.Day{Depot: asked.Depot, Date: asked.Date}, asked.Events, limit)
		if err != nil {
			return err
		}
		answer := trialAnswer{Plan: trial.Plan, Cost: trial.Current.Cost, Unassigned: len(trial.Current.Unassigned), Changes: []string{}}
		for _, change := range report.New(trial.Problem, trial.Plan).Changes(trial.Plan.Changes) {
			answer.Changes = append(answer.Changes, change.Sentence())
		}
		return sendJSON(w, http.StatusOK, answer)
	})
}
