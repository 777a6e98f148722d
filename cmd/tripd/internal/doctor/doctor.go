// Package doctor checks what tripd depends on, and says how to mend each fault.
// It tries what the daemon does, but starts no server and undoes what it writes.
package doctor

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/tripd/tripd/config"
)

// Finding is the result of one check.
type Finding struct {
	Subject string
	// Detail is what was found. It holds no secret.
	Detail string
	// Remedy is empty unless the finding is a fault.
	Remedy string
}

// Faulty reports whether something needs mending.
func (f Finding) Faulty() bool { return f.Remedy != "" }

func healthy(format string, args ...any) Finding {
	return Finding{Detail: fmt.Sprintf(format, args...)}
}

func fault(remedy, format string, args ...any) Finding {
	return Finding{Detail: fmt.Sprintf(format, args...), Remedy: remedy}
}

type check struct {
	subject string
	// Each gets its own copy of the settings, to fill in an embedded URL.
	run func(context.Context, config.Config) Finding
}

// patience is how long a server may take over one check.
const patience = 10 * time.Second

// Examine runs every check at once, and returns the findings in a fixed order.
func Examine(ctx context.Context, cfg *config.Config) []Finding {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	checks := []check{
		{"Postgres", checkDatabase},
		{"NATS", checkNATS},
		routerCheck(cfg.Roads),
		{"CLP", checkCLP},
		{"cbc", checkCBC},
		{"HTTP", checkHTTP},
		{"orders", checkOrders},
		{"sink", checkSink},
	}
	findings := make([]Finding, len(checks))
	var running sync.WaitGroup
	for i, check := range checks {
		running.Go(func() {
			findings[i] = check.run(ctx, *cfg)
			findings[i].Subject = check.subject
		})
	}
	running.Wait()
	return findings
}
