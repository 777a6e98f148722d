// Package failpoint names the moments at which a crash is hardest to survive, so
// that tests can stop a daemon exactly there.
package failpoint

// Point is one such moment.
type Point string

// The points.
const (
	// BeforeSolve is in the solver's process, once it has its task.
	BeforeSolve Point = "before-solve"
	// AfterImproved is there too, each time that it has sent a better plan.
	AfterImproved Point = "after-improved"
	// BeforeCommit is inside the transaction that has written a version.
	BeforeCommit Point = "before-commit"
	// AfterCommit is before the request is acknowledged.
	AfterCommit Point = "after-commit"
	// AfterPublish is before the outbox learns that its messages are sent.
	AfterPublish Point = "after-publish"
)

// Reach is called at each point. Only tests replace it, before a daemon starts.
var Reach = func(Point) {}
