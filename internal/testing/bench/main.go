// Bench runs tripd on the benchmark sets, and prints the figures of
// docs/benchmarks.md. It exits with 1 if an answer is wrong.
//
//	go run ./internal/testing/bench -data DIR [-set NAME,...] [-only REGEXP] [-limit 10s] [-- more solve flags]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"time"
)

type options struct {
	data, binary string
	only         *regexp.Regexp
	// limit replaces each suite's own, if positive.
	limit time.Duration
	flags []string
	// scratch is a folder for generated days.
	scratch string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out io.Writer) error {
	var opt options
	set := flag.NewFlagSet("bench", flag.ContinueOnError)
	set.StringVar(&opt.data, "data", "", "the `folder` that holds cases/*.csv and the files that they name")
	set.StringVar(&opt.binary, "bin", "bin/tripd", "the tripd `program`")
	set.DurationVar(&opt.limit, "limit", 0, "the time limit of each case, in place of its set's")
	names := set.String("set", "", "the `sets` to run, separated by commas (default all): "+suiteNames())
	only := set.String("only", "", "run only the cases whose names match this `regexp`")
	if err := set.Parse(args); err != nil {
		return err
	}
	opt.flags = set.Args()
	chosen, err := chooseSuites(strings.FieldsFunc(*names, func(r rune) bool { return r == ',' }))
	if err != nil {
		return err
	}
	if opt.only, err = regexp.Compile(*only); err != nil {
		return fmt.Errorf("-only: %w", err)
	}
	if opt.scratch, err = os.MkdirTemp("", "tripd-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(opt.scratch)
	return opt.measure(ctx, chosen, out)
}

func (opt *options) measure(ctx context.Context, chosen []suite, out io.Writer) error {
	var totals []total
	for _, s := range chosen {
		cases, err := s.cases(opt)
		if err != nil {
			return err
		}
		if len(cases) == 0 {
			continue
		}
		sum := total{name: s.name}
		printCaseHeader(out, s.name)
		for _, c := range cases {
			r, err := opt.solve(ctx, c)
			if err != nil {
				return err
			}
			r.print(out)
			sum.add(r)
		}
		totals = append(totals, sum)
	}
	if len(totals) == 0 {
		return errors.New("no case matches")
	}
	if wrong := printTotals(out, totals); wrong > 0 {
		return fmt.Errorf("wrong answers: %d", wrong)
	}
	return nil
}
