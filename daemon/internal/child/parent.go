package child

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/tripd/tripd/model"
)

const (
	// stopGrace is how long a child has for its last word, once asked to stop.
	stopGrace = 2 * time.Second
	// overrunGrace is how far past its time limit a child may run: it has to start,
	// and to read its task, on a machine that may be busy.
	overrunGrace = 10 * time.Second
	// backgroundNice leaves a background solve about a tenth of a contested core.
	backgroundNice = 10
	// keptOutput is how much of what a child prints is kept for the log.
	keptOutput = 8 << 10
)

// Result is what came of a child.
type Result struct {
	// Plan is the last that the child checked and sent. Only a crash leaves it nil.
	Plan *model.Plan
	// Hurried says that the search was ended before its time.
	Hurried bool
	// Crash says how the child died, if it did so before its last word.
	Crash error
	// Output is the start of what the child printed.
	Output string
}

// Solve runs the task in a child, and returns when that has ended. Once enough is
// closed, it settles for the best plan so far as soon as there is one. Ending ctx
// kills the child. The error is that of ctx, or the solver's [model.InputError].
func Solve(ctx context.Context, task *Task, enough <-chan struct{}) (Result, error) {
	// The child dies with the thread that starts it, so that thread must stay.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	p, err := start(task)
	if err != nil {
		return Result{Crash: fmt.Errorf("the solver could not start: %w", err)}, nil
	}
	result, last, killed := p.follow(ctx, task, enough)
	exit := p.end()
	result.Output = p.output.String()
	switch {
	case ctx.Err() != nil:
		return Result{}, context.Cause(ctx)
	case last.Refusal != nil:
		return Result{}, last.Refusal
	case last.Last:
	case killed:
		result.Crash = errors.New("the solver missed its deadline")
	case p.cmd.ProcessState.ExitCode() == exitOverCap:
		result.Crash = fmt.Errorf("the solver passed its memory cap of %d MiB", task.Options.Memory>>20)
	default:
		firstLine, _, _ := strings.Cut(strings.TrimSpace(result.Output), "\n")
		result.Crash = fmt.Errorf("the solver died (%w) %.300s", exit, firstLine)
	}
	return result, nil
}

type process struct {
	cmd     *exec.Cmd
	input   io.Closer
	pipe    *os.File
	reports chan report
	output  head
	helpers sync.WaitGroup
}

func start(task *Task) (*process, error) {
	program, err := ownProgram()
	if err != nil {
		return nil, err
	}
	pipe, childsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childsEnd.Close()
	p := &process{cmd: exec.Command(program, Command), pipe: pipe, reports: make(chan report)}
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.ExtraFiles = &p.output, &p.output, []*os.File{childsEnd}
	p.cmd.SysProcAttr, p.cmd.WaitDelay = attributes(), time.Second
	input, err := p.cmd.StdinPipe()
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		pipe.Close()
		return nil, err
	}
	p.input = input
	if task.Background {
		// Where this is forbidden, the solve merely competes as an equal.
		_ = syscall.Setpriority(syscall.PRIO_PGRP, p.cmd.Process.Pid, backgroundNice)
	}
	p.helpers.Go(func() {
		if task.write(input) != nil {
			input.Close() // The child then fails, and says why.
		}
	})
	p.helpers.Go(func() {
		defer close(p.reports)
		for in := json.NewDecoder(pipe); ; {
			var r report
			if in.Decode(&r) != nil {
				return
			}
			p.reports <- r
		}
	})
	return p, nil
}

// follow reads reports until the last, the child's death or its deadline.
func (p *process) follow(ctx context.Context, task *Task, enough <-chan struct{}) (result Result, last report, overdue bool) {
	limit := task.Options.TimeLimit
	deadline := time.NewTimer(limit + limit/20 + overrunGrace)
	defer deadline.Stop()
	// Until there is a plan, there is nothing to settle for.
	var settle <-chan struct{}
	for {
		select {
		case r, alive := <-p.reports:
			if r.Plan != nil {
				if result.Plan = r.Plan; task.Improved != nil {
					task.Improved(r.Plan)
				}
			}
			if !alive || r.Last {
				return result, r, false
			}
			if !result.Hurried {
				settle = enough
			}
		case <-settle:
			result.Hurried, settle = true, nil
			p.input.Close()
			deadline.Reset(stopGrace)
		case <-deadline.C:
			return result, report{}, true
		case <-ctx.Done():
			return result, report{}, false
		}
	}
}

// end leaves no process and no goroutine, and returns how the child exited. The
// child is not reaped before the kill, so its group's number is still its own.
func (p *process) end() error {
	_ = syscall.Kill(-p.cmd.Process.Pid, syscall.SIGKILL) // It may be dead already.
	err := p.cmd.Wait()
	p.pipe.Close()
	for range p.reports {
		continue // Draining frees the reader.
	}
	p.helpers.Wait()
	if err == nil {
		return errors.New("exit status 0")
	}
	return err
}

// head keeps the start of what is written to it.
type head struct{ kept bytes.Buffer }

func (h *head) Write(data []byte) (int, error) {
	h.kept.Write(data[:min(len(data), keptOutput-h.kept.Len())])
	return len(data), nil
}

func (h *head) String() string { return h.kept.String() }
