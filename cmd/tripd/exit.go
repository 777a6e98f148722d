package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/model"
)

type exitCode int

const (
	exitDone   exitCode = 0
	exitFault  exitCode = 1 // An outage, or our fault.
	exitInput  exitCode = 2 // Bad usage or input.
	exitNoPlan exitCode = 3 // No plan, or one that breaks a rule.
)

// exitError is an error that chooses the exit code itself.
type exitError struct {
	error
	code exitCode
}

func (e *exitError) Unwrap() error { return e.error }

// exitWith returns an error that ends the program with the given code.
func exitWith(code exitCode, format string, args ...any) error {
	return &exitError{fmt.Errorf(format, args...), code}
}

// execute runs the chosen command, reports its error and returns the exit code.
func execute(ctx context.Context, root *cobra.Command) exitCode {
	// cobra's errors have no type, but all of them come before a command's RunE.
	began := false
	for _, cmd := range root.Commands() {
		if work := cmd.RunE; work != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				began = true
				return work(cmd, args)
			}
		}
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitDone
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	root.PrintErrln("tripd:", output.HarmlessLines(strings.TrimSpace(err.Error())))
	if !began {
		root.PrintErrf("Run \"%s --help\" for usage.\n", cmd.CommandPath())
		return exitInput
	}
	return codeOf(err)
}

func codeOf(err error) exitCode {
	if chosen, ok := errors.AsType[*exitError](err); ok {
		return chosen.code
	}
	if _, ok := errors.AsType[*model.InputError](err); ok {
		return exitInput
	}
	return exitFault
}
