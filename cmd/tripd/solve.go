package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/pprof"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
)

// leastSearch lets the search find a first plan even if reading took all the time.
const leastSearch = 100 * time.Millisecond

// writingTime is kept back from the time limit to write the plan.
func writingTime(format output.Format, orders int) time.Duration {
	if format == output.HTML {
		return time.Duration(orders) * 120 * time.Microsecond
	}
	return time.Duration(orders) * 20 * time.Microsecond
}

type solveCommand struct {
	// began is when the time limit began to run.
	began      time.Time
	problem    *problemFlags
	options    mtvrptw.Options
	format     output.Format
	memory     string
	cpuProfile string
}

func newSolveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Plan a problem JSON, spreadsheets, or a Solomon or VRPLIB file",
		Long: `Solve plans one day and prints the plan. A file's format is told from its content,
and "-" is standard input. Sheets (CSV, xlsx) of orders and vehicles are added to a
problem JSON, or to the depot and the day that the flags describe.

It ends at a proof, at --gap, at --time-limit or on Ctrl-C, with the best plan so far.`,
		Example: `  tripd solve day.json --format html > day.html
  tripd solve orders.csv vehicles.csv --date 2027-01-12 --timezone Europe/Berlin \
      --depot-at 52.52,13.40 --open 05:00 --close 14:00
  tripd solve R201.txt --customers 25 --vehicles 2 --max-trip 75 --loading-factor 0.2`,
		Args: cobra.MinimumNArgs(1),
	}
	s, set := &solveCommand{began: time.Now(), format: output.Table}, cmd.Flags()
	set.SortFlags = false
	set.Var(&s.format, "format", "table, json, csv, geojson or html")
	set.DurationVar(&s.options.TimeLimit, "time-limit", config.Default().Solver.TimeLimit, "time for the whole run, reading and writing included")
	set.Float64Var(&s.options.Gap, "gap", 0, "stop once at most this `share` of the cost could still be saved, such as 0.01")
	set.StringVar((*string)(&s.options.Method), "method", string(mtvrptw.Auto), "the `algorithm`: auto, exact, paper or heuristic")
	set.StringVar((*string)(&s.options.Pricer), "pricer", string(mtvrptw.AutoPricer), "the exact search's `source` of trips: auto, labelling or milp")
	set.IntVar(&s.options.Threads, "threads", 0, "threads to use; unset means every core")
	set.Uint64Var(&s.options.Seed, "seed", 0, "seed of the heuristic")
	set.IntVar(&s.options.Iterations, "iterations", 0, "stop the heuristic after `N` iterations; with one thread, a run then repeats exactly")
	set.StringVar(&s.memory, "memory", "", "`size` that the search may spend on trips and labels, such as 500MB")
	set.StringVar(&s.cpuProfile, "cpu-profile", "", "write a CPU profile to this `file`")
	set.Lookup("cpu-profile").Hidden = true
	s.problem = addProblemFlags(set)
	return withSettings(cmd, s.run, config.RoadsGroup, config.GeocoderGroup)
}

func (s *solveCommand) validate() error {
	set, opt := s.problem.set, &s.options
	var memoryFault error
	if set.Changed("memory") {
		var err error
		if opt.Memory, err = config.ParseSize(s.memory, 1<<20, 64<<40); err != nil {
			memoryFault = flagFault(set, "memory", false, err.Error())
		}
	}
	return errors.Join(
		flagFault(set, "time-limit", opt.TimeLimit > 0, "must be positive"),
		flagRange(set, "gap", opt.Gap, 0, 1),
		flagChoice(set, "method", opt.Method, mtvrptw.Auto, mtvrptw.Exact, mtvrptw.Paper, mtvrptw.Heuristic),
		flagChoice(set, "pricer", opt.Pricer, mtvrptw.AutoPricer, mtvrptw.LabellingPricer, mtvrptw.MILPPricer),
		flagRange(set, "threads", float64(opt.Threads), 0, 1024),
		flagFault(set, "iterations", opt.Iterations >= 0, "must not be negative"),
		memoryFault,
	)
}

func (s *solveCommand) run(cmd *cobra.Command, paths []string, cfg *config.Config, _ *zap.Logger) error {
	if err := s.validate(); err != nil {
		return err
	}
	if s.cpuProfile != "" {
		stop, err := profileCPU(s.cpuProfile)
		if err != nil {
			return err
		}
		defer stop()
	}
	p, err := s.read(cmd, paths, cfg)
	if err != nil {
		return err
	}
	plan, err := s.search(cmd, p)
	if err != nil {
		return err
	}
	if err := writePlan(cmd, s.format, p, plan); err != nil {
		return fmt.Errorf("writing the plan: %w", err)
	}
	return requireSchedule(plan)
}

func (s *solveCommand) read(cmd *cobra.Command, paths []string, cfg *config.Config) (*model.Problem, error) {
	files, err := openFiles(paths, cmd.InOrStdin())
	if err != nil {
		return nil, err
	}
	limit := s.options.TimeLimit
	ctx, cancel := context.WithDeadlineCause(cmd.Context(), s.began.Add(limit), fmt.Errorf("the time limit of %s ran out", limit))
	defer cancel()
	return s.problem.problem(ctx, files, cfg)
}

func (s *solveCommand) search(cmd *cobra.Command, p *model.Problem) (*model.Plan, error) {
	opt := s.options
	left := opt.TimeLimit - time.Since(s.began) - writingTime(s.format, len(p.Orders))
	opt.TimeLimit = max(left, min(opt.TimeLimit, leastSearch))
	if isTerminal(cmd.ErrOrStderr()) {
		line := &progressLine{w: cmd.ErrOrStderr()}
		defer line.clear()
		opt.Progress = line.show
	}
	return mtvrptw.Solve(cmd.Context(), p, opt)
}

// requireSchedule turns a status that has no schedule into its exit code.
func requireSchedule(plan *model.Plan) error {
	switch plan.Status {
	case model.Infeasible:
		return exitWith(exitNoPlan, "infeasible: no plan serves every order; --allow-unserved plans as many as fit")
	case model.Unknown:
		return exitWith(exitNoPlan, "unknown: the search ended with no plan that serves every order; try a longer --time-limit, or --allow-unserved")
	default:
		return nil
	}
}

func profileCPU(path string) (stop func(), _ error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, &model.InputError{Field: "--cpu-profile", Cause: err.Error()}
	}
	if err := pprof.StartCPUProfile(file); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return func() {
		pprof.StopCPUProfile()
		file.Close()
	}, nil
}
