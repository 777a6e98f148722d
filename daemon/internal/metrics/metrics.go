// Package metrics is what Prometheus sees of a daemon. Counters and histograms
// count this daemon's own work. Gauges are read from Postgres at each scrape, so
// they are the same on every daemon and outlast a restart.
package metrics

import (
	"net/http"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Metrics is safe for concurrent use.
type Metrics struct {
	registry                        *prometheus.Registry
	queueWait, solveTime            *prometheus.HistogramVec
	plans, failures, failedAttempts *prometheus.CounterVec
	crashes                         prometheus.Counter
}

// New returns metrics in a registry of their own.
func New(pool *pgxpool.Pool) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), stored{pool})
	with := promauto.With(registry)
	seconds := func(name, help string) *prometheus.HistogramVec {
		buckets := []float64{0.01, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 15, 35, 60, 180, 360, 1200, 3600}
		return with.NewHistogramVec(prometheus.HistogramOpts{Name: name, Help: help, Buckets: buckets}, []string{"kind"})
	}
	total := func(name, help string, labels ...string) *prometheus.CounterVec {
		return with.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	m := &Metrics{
		registry:       registry,
		queueWait:      seconds("tripd_queue_wait_seconds", "Time from a run's arrival to a worker's taking it."),
		solveTime:      seconds("tripd_solve_seconds", "Time that the solver's process ran."),
		plans:          total("tripd_plans_total", "Versions stored.", "kind", "status"),
		failures:       total("tripd_failures_total", "Runs that ended in a failure message.", "code"),
		failedAttempts: total("tripd_failed_attempts_total", "Attempts that met a passing fault.", "code"),
		crashes:        total("tripd_solver_crashes_total", "Solver processes that died, passed their memory cap or missed their deadline.").WithLabelValues(),
	}
	// A series that begins at zero shows its first increase too.
	for _, kind := range []storage.RunKind{storage.RequestRun, storage.EventRun, storage.NightlyRun} {
		m.queueWait.WithLabelValues(string(kind))
		m.solveTime.WithLabelValues(string(kind))
		for _, status := range []model.Status{model.Optimal, model.Feasible, model.Infeasible, model.Unknown} {
			m.plans.WithLabelValues(string(kind), string(status))
		}
	}
	for _, code := range message.Codes() {
		m.failures.WithLabelValues(string(code))
		if code.Passing() {
			m.failedAttempts.WithLabelValues(string(code))
		}
	}
	return m
}

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError})
}

// Claimed records that a worker took a run.
func (m *Metrics) Claimed(kind storage.RunKind, waited time.Duration) {
	m.queueWait.WithLabelValues(string(kind)).Observe(waited.Seconds())
}

// Solved records the end of a solver's process.
func (m *Metrics) Solved(kind storage.RunKind, took time.Duration, crashed bool) {
	m.solveTime.WithLabelValues(string(kind)).Observe(took.Seconds())
	if crashed {
		m.crashes.Inc()
	}
}

// Planned records a new version.
func (m *Metrics) Planned(kind storage.RunKind, status model.Status) {
	m.plans.WithLabelValues(string(kind), string(status)).Inc()
}

// Failed records a run that failed for good.
func (m *Metrics) Failed(code message.Code) { m.failures.WithLabelValues(string(code)).Inc() }

// AttemptFailed records a passing fault.
func (m *Metrics) AttemptFailed(code message.Code) {
	m.failedAttempts.WithLabelValues(string(code)).Inc()
}
