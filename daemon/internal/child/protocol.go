// Package child runs one solve in a process of its own, so that a crash in the
// LP solver, a blown memory cap or a missed deadline costs only that solve.
//
// The parent writes a task to the child's standard input and keeps that open.
// Its closing, by the parent's choice or death, asks for the best plan so far.
// The child writes reports as JSON to descriptor 3, where no library prints.
package child

import (
	"encoding/gob"
	"encoding/json"
	"io"

	"github.com/tripd/tripd/internal/format/portable"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
)

// Command is the one argument with which the program is started as a child.
const Command = "solver-process"

// reportsDescriptor is the first after standard error.
const reportsDescriptor = 3

// Task is one solve.
type Task struct {
	Problem *model.Problem
	Day     mtvrptw.Day
	// Options has no callbacks, and its Memory is the cap on the whole process.
	Options mtvrptw.Options
	// Background lets every other process have the cores first.
	Background bool
	// Improved, unless nil, is told in the parent of each plan that the child sends.
	Improved func(*model.Plan)
}

// envelope leaves to gob only what JSON is too slow for, since gob cannot tell a
// pointer to zero from nil.
type envelope struct {
	Problem, Day []byte
	Travel       model.Travel
	Options      mtvrptw.Options
}

func (t *Task) write(w io.Writer) (err error) {
	e := envelope{Travel: t.Problem.Travel, Options: t.Options}
	if e.Problem, err = (portable.Problem{Problem: t.Problem}).MarshalJSON(); err != nil {
		return err
	}
	if e.Day, err = json.Marshal(t.Day); err != nil {
		return err
	}
	return gob.NewEncoder(w).Encode(e)
}

func (t *Task) read(r io.Reader) error {
	var e envelope
	if err := gob.NewDecoder(r).Decode(&e); err != nil {
		return err
	}
	var problem portable.Problem
	if err := problem.UnmarshalJSON(e.Problem); err != nil {
		return err
	}
	t.Problem, t.Options = problem.Problem, e.Options
	t.Problem.Travel = e.Travel
	return json.Unmarshal(e.Day, &t.Day)
}

// report is a better plan, or the last word: the final plan or a refusal.
type report struct {
	Plan    *model.Plan       `json:",omitempty"`
	Refusal *model.InputError `json:",omitempty"`
	Last    bool              `json:",omitempty"`
}
