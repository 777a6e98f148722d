package mtvrptw

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/tripd/tripd/model"
)

// Method chooses the algorithm.
type Method string

// The methods.
const (
	// Auto runs the heuristic and the exact search together.
	Auto Method = "auto"
	// Exact is branch-and-price with every speed-up.
	Exact Method = "exact"
	// Paper is branch-and-price as Hernandez et al. (2014) published it.
	Paper Method = "paper"
	// Heuristic searches for good plans and proves nothing.
	Heuristic Method = "heuristic"
)

// Pricer chooses where the exact search finds its trips.
type Pricer string

// The pricers.
const (
	// AutoPricer enumerates every trip if they are few, and labels otherwise.
	AutoPricer Pricer = "auto"
	// LabellingPricer always begins with labelling.
	LabellingPricer Pricer = "labelling"
	// MILPPricer audits the labelling with the cbc program. It is slow.
	MILPPricer Pricer = "milp"
)

// Options tune a solve. The zero value runs [Auto] on every core until it has a
// proof or the context ends. [Exact] and [Paper] also end, unproved, if Memory
// does not let them go on, or the rules of a day leave nothing more that they can prove.
type Options struct {
	Method Method
	Pricer Pricer
	// TimeLimit covers every phase. The context's deadline counts as one too.
	TimeLimit time.Duration
	// Gap stops the search once (cost-bound)/cost is proven to be no greater.
	Gap     float64
	Threads int
	Seed    uint64
	// Iterations limits the heuristic. With one thread and no time limit in the
	// way, it makes a run repeat exactly.
	Iterations int
	// Memory is the number of bytes that the search may spend on trips and labels.
	Memory int64
	// Progress is told a few times a second how the search stands.
	Progress func(Progress)
	// Improved receives checked plans, each better than the last. It gets the
	// first one at once, and at most a few a second after that.
	Improved func(*model.Plan)
}

// Progress is the state of a running solve. Its figures mean what a
// [model.Plan]'s do; Cost is nil while there is no plan.
type Progress struct {
	Elapsed               time.Duration
	Cost, LowerBound, Gap *float64
	Unassigned            int
	MaxExtraPriority      *model.Priority
}

// defaultMemory keeps a whole solve under a gigabyte.
const defaultMemory = 600 << 20

func (opt Options) withDefaults() (Options, error) {
	opt.Method, opt.Pricer = cmp.Or(opt.Method, Auto), cmp.Or(opt.Pricer, AutoPricer)
	opt.Threads, opt.Memory = cmp.Or(opt.Threads, runtime.GOMAXPROCS(0)), cmp.Or(opt.Memory, defaultMemory)
	refuse := func(field, value, cause string) (Options, error) {
		return opt, &model.InputError{Field: field, Value: value, Cause: cause}
	}
	const negative = "must not be negative"
	switch {
	case !slices.Contains([]Method{Auto, Exact, Paper, Heuristic}, opt.Method):
		return refuse("method", strconv.Quote(string(opt.Method)), "must be auto, exact, paper or heuristic")
	case !slices.Contains([]Pricer{AutoPricer, LabellingPricer, MILPPricer}, opt.Pricer):
		return refuse("pricer", strconv.Quote(string(opt.Pricer)), "must be auto, labelling or milp")
	case opt.Method == Heuristic && opt.Pricer != AutoPricer:
		return refuse("pricer", strconv.Quote(string(opt.Pricer)), "the heuristic method prices nothing")
	case opt.TimeLimit < 0:
		return refuse("time limit", opt.TimeLimit.String(), negative)
	case opt.Gap < 0 || math.IsNaN(opt.Gap):
		return refuse("gap", fmt.Sprint(opt.Gap), negative)
	case opt.Threads < 0:
		return refuse("threads", strconv.Itoa(opt.Threads), negative)
	case opt.Iterations < 0:
		return refuse("iterations", strconv.Itoa(opt.Iterations), negative)
	case opt.Memory < 0:
		return refuse("memory", strconv.FormatInt(opt.Memory, 10), negative)
	}
	return opt, nil
}
