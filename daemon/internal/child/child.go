package child

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
)

const (
	// exitOverCap is the exit code of a child that passed its memory cap.
	exitOverCap = 86
	// exitAbandoned is that of a child that did not stop when asked.
	exitAbandoned = 87

	memoryCheck = 20 * time.Millisecond
)

// Main is the child's whole life. The process must exit when it returns.
func Main(ctx context.Context) error {
	syscall.CloseOnExec(reportsDescriptor)
	var task Task
	if err := task.read(os.Stdin); err != nil {
		return fmt.Errorf("reading the task, which only the daemon can write: %w", err)
	}
	// A service manager may signal every process at once. What then becomes of the
	// solve is for the daemon to decide.
	ctx, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // An error ends the input as well.
		stop()
		// A living parent kills a child that lingers. An orphan must see to it itself.
		time.Sleep(2 * stopGrace)
		os.Exit(exitAbandoned)
	}()

	options := task.Options
	if limit := options.Memory; limit > 0 {
		// The collector works harder near the cap, and the search gives way well before it.
		debug.SetMemoryLimit(limit / 4 * 3)
		options.Memory = limit / 3
		exitAbove(limit)
		go func() {
			for range time.Tick(memoryCheck) {
				exitAbove(limit)
			}
		}()
	}

	var mu sync.Mutex
	out := json.NewEncoder(os.NewFile(reportsDescriptor, "reports"))
	send := func(r report) error {
		mu.Lock()
		defer mu.Unlock()
		return out.Encode(r)
	}
	options.Improved = func(plan *model.Plan) {
		if send(report{Plan: plan}) != nil {
			stop()
		}
		failpoint.Reach(failpoint.AfterImproved)
	}
	failpoint.Reach(failpoint.BeforeSolve)
	plan, err := mtvrptw.Replan(ctx, task.Problem, task.Day, options)
	if refusal, ok := errors.AsType[*model.InputError](err); ok {
		return send(report{Refusal: refusal, Last: true})
	}
	if err != nil {
		return err
	}
	return send(report{Plan: plan, Last: true})
}

// exitAbove counts all of the process's memory, the LP solver's included. A
// limit on address space would not do: Go reserves far more than it uses.
func exitAbove(limit int64) {
	if residentBytes() > limit {
		os.Exit(exitOverCap)
	}
}
