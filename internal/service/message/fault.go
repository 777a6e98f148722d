package message

import (
	"errors"
	"strings"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Code is the kind of a failure.
type Code string

// The codes.
const (
	Malformed      Code = "malformed"
	InvalidDate    Code = "invalid_date"
	InvalidTime    Code = "invalid_time"
	UnknownDepot   Code = "unknown_depot"
	UnknownOrder   Code = "unknown_order"
	UnknownVehicle Code = "unknown_vehicle"
	UnknownEvent   Code = "unknown_event"
	IDReused       Code = "id_reused"
	InvalidInput   Code = "invalid_input"
	Unavailable    Code = "unavailable"
	SolverFailed   Code = "solver_failed"
	WorkerLost     Code = "worker_lost"
)

// Codes lists them all.
func Codes() []Code {
	return []Code{
		Malformed, InvalidDate, InvalidTime, UnknownDepot, UnknownOrder, UnknownVehicle, UnknownEvent, IDReused, InvalidInput,
		Unavailable, SolverFailed, WorkerLost,
	}
}

// Passing reports whether the fault lies outside what the user supplied, so
// that trying again can help.
func (c Code) Passing() bool { return c == Unavailable || c == SolverFailed || c == WorkerLost }

// Fault is an error as users are told of it.
type Fault struct {
	Code Code   `json:"code"`
	Text string `json:"error"`

	cause error
}

func (f *Fault) Error() string { return f.Text }

func (f *Fault) Unwrap() error { return f.cause }

// maxFaultBytes bounds a text that may quote its user's input.
const maxFaultBytes = 4000

// NewFault returns err as a fault of the given code, in text that Postgres takes.
func NewFault(code Code, err error) *Fault {
	text := strings.ReplaceAll(err.Error(), "\x00", `\0`)
	if len(text) > maxFaultBytes {
		text = text[:maxFaultBytes] + "…"
	}
	return &Fault{Code: code, Text: strings.ToValidUTF8(text, "?"), cause: err}
}

// FaultOf returns the fault that err is, or else the one that it amounts to.
func FaultOf(err error) *Fault {
	if fault, ok := errors.AsType[*Fault](err); ok {
		return fault
	}
	if errors.Is(err, storage.ErrUnknownDepot) {
		return NewFault(UnknownDepot, err)
	}
	if _, ok := errors.AsType[*model.InputError](err); ok {
		return NewFault(InvalidInput, err)
	}
	return NewFault(Unavailable, err)
}
