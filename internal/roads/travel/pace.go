package travel

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

// longestWait is the most that a day waits at a server's request. Past it the day
// fails as in an outage, and so frees its worker.
const longestWait = time.Minute

// paces has a *pace for each server. A server limits its client as a whole, so
// all the days that this process plans take turns.
var paces sync.Map

// pace says when one server may next be asked.
type pace struct {
	mu   sync.Mutex
	next time.Time
	// resume is the end of the pause that the server has asked for.
	resume time.Time
	// plans counts the days that are fetching their legs.
	plans atomic.Int32
}

func paceOf(server string) *pace {
	p, _ := paces.LoadOrStore(server, &pace{})
	return p.(*pace)
}

// await returns when it is the caller's turn, and keeps others back for interval.
func (p *pace) await(ctx context.Context, interval time.Duration) error {
	for {
		wait, err := p.take(interval)
		if wait <= 0 || err != nil {
			return err
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// spareBy reports whether a turn that no plan wants will come before a time.
func (p *pace) spareBy(until time.Time) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.plans.Load() == 0 && time.Now().Before(until) && p.next.Before(until) && p.resume.Before(until)
}

// take takes the turn if it is free, and otherwise returns the time until it is.
func (p *pace) take(interval time.Duration) (time.Duration, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	pause := time.Until(p.resume)
	if pause > longestWait {
		return 0, fmt.Errorf("it asked to be left alone for another %s", pause.Round(time.Second))
	}
	wait := max(pause, time.Until(p.next))
	if wait <= 0 {
		p.next = time.Now().Add(interval)
	}
	return wait, nil
}

// heed notes the pause that a reply asks for, in seconds or as a date. An hour is
// the most, so that one wrong header does not last until a restart.
func (p *pace) heed(header http.Header) {
	var pause time.Duration
	if seconds, err := strconv.ParseUint(header.Get("Retry-After"), 10, 32); err == nil {
		pause = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(header.Get("Retry-After")); err == nil {
		pause = time.Until(date)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if resume := time.Now().Add(min(pause, time.Hour)); resume.After(p.resume) {
		p.resume = resume
	}
}
