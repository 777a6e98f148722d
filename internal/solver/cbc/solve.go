package cbc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// ErrMissing is the error of [Find] where cbc is not installed.
var ErrMissing = errors.New("the cbc program is not on the PATH; install it with `apt-get install coinor-cbc` or `brew install cbc`")

// Program is the path of cbc.
type Program string

// Find looks for cbc on the PATH.
func Find() (Program, error) {
	path, err := exec.LookPath("cbc")
	if err != nil {
		return "", ErrMissing
	}
	return Program(path), nil
}

// Solution is an optimal solution.
type Solution struct {
	Objective float64
	// Values has one entry for each variable.
	Values []float64
}

// Solve returns nil if no solution has an objective below cutoff. The program is
// killed when ctx ends.
func (p Program) Solve(ctx context.Context, m *Model, cutoff float64) (*Solution, error) {
	dir, err := os.MkdirTemp("", "tripd-cbc-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := os.WriteFile(filepath.Join(dir, "model.lp"), m.text(), 0o600); err != nil {
		return nil, err
	}
	// A big-M multiplies what a binary is off by, so the tolerances are tight. Cuts
	// and heuristics cost more than they save on programs this small.
	cmd := exec.CommandContext(ctx, string(p), "model.lp", "-cutoff", fmt.Sprint(cutoff-m.Objective.constant),
		"-integerTolerance", "1e-9", "-increment", "1e-8", "-allowableGap", "1e-10", "-ratioGap", "0",
		"-preprocess", "off", "-cuts", "off", "-heuristics", "off",
		"-solve", "-solution", "solution.txt")
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	log, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	answer, missing := os.ReadFile(filepath.Join(dir, "solution.txt"))
	if err != nil || missing != nil {
		const tail = 300
		return nil, fmt.Errorf("cbc failed (%w) after printing %q", errors.Join(err, missing), bytes.TrimSpace(log[max(0, len(log)-tail):]))
	}
	return m.read(string(answer))
}

// read takes a status line, then a line for each variable that is not zero.
func (m *Model) read(answer string) (*Solution, error) {
	status, lines, _ := strings.Cut(answer, "\n")
	if strings.HasPrefix(status, "Infeasible") || strings.HasPrefix(status, "Integer infeasible") {
		return nil, nil
	}
	verdict, objective, _ := strings.Cut(status, " - objective value")
	// The gap that Solve allows is below the increment, so both are the same proof.
	optimal := verdict == "Optimal" || verdict == "Optimal (within gap tolerance)"
	value, err := strconv.ParseFloat(strings.TrimSpace(objective), 64)
	if !optimal || err != nil {
		return nil, fmt.Errorf("cbc proved nothing: %q", status)
	}
	s := &Solution{Objective: value + m.Objective.constant, Values: make([]float64, m.vars)}
	for line := range strings.Lines(lines) {
		var index, v variable
		if _, err := fmt.Sscanf(strings.TrimLeft(line, "* "), "%d x%d %g", &index, &v, &value); err != nil || v < 0 || v >= m.vars {
			return nil, fmt.Errorf("cbc wrote the unreadable line %q", line)
		}
		s.Values[v] = value
	}
	return s, nil
}
