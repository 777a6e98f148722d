package metrics

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/prometheus/client_golang/prometheus"
)

const scrapeTimeout = 3 * time.Second

// gauge is a query whose rows are the values of a label, if it has one, and a number.
type gauge struct {
	desc     *prometheus.Desc
	labelled bool
	query    string
}

func newGauge(name, help, query string, label ...string) gauge {
	return gauge{prometheus.NewDesc(name, help, label, nil), len(label) > 0, query}
}

const latestPlans = `
	from tripd.depots d, lateral (
		select gap, unassigned from tripd.plans where depot_id = d.id order by service_date desc, version desc limit 1) p`

var (
	databaseUp = prometheus.NewDesc("tripd_database_up", "Whether Postgres answered this scrape.", nil, nil)

	gauges = []gauge{
		newGauge("tripd_plan_gap_ratio", "Share of the cost that could still be saved on the depot's latest day; NaN if that is not known.",
			`select d.id, coalesce(gap, 'NaN')`+latestPlans, "depot"),
		newGauge("tripd_plan_unassigned_orders", "Orders left out of the depot's latest day.",
			`select d.id, unassigned`+latestPlans, "depot"),
		newGauge("tripd_nightly_plan_age_seconds", "Time since the depot's last nightly plan, or since it was created if it has had none.", `
			select id, extract(epoch from now() - coalesce(
				(select max(finished_at) from tripd.runs where depot_id = d.id and kind = 'nightly' and state = 'done'), created_at))
			from tripd.depots d where plan_at is not null`, "depot"),
		newGauge("tripd_open_runs", "Runs that are queued or running, on all daemons.", `
			select 'queued', count(*) from tripd.runs where state = 'queued' union all
			select 'running', count(*) from tripd.runs where state = 'running'`, "state"),
		newGauge("tripd_outbox_lag_seconds", "Age of the oldest message that NATS has yet to confirm.",
			`select '', coalesce(extract(epoch from clock_timestamp() - min(created_at)), 0) from tripd.outbox`),
		newGauge("tripd_sink_lag_seconds", "Age of the oldest version that the sink has yet to confirm.",
			`select '', coalesce(extract(epoch from clock_timestamp() - min(created_at)), 0) from tripd.sink_outbox`),
	}
)

// stored collects the gauges.
type stored struct{ pool *pgxpool.Pool }

func (stored) Describe(descs chan<- *prometheus.Desc) {
	descs <- databaseUp
	for _, g := range gauges {
		descs <- g.desc
	}
}

func (s stored) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()
	up := 1.0
	for _, g := range gauges {
		if s.read(ctx, g, out) != nil {
			up = 0
			break
		}
	}
	out <- prometheus.MustNewConstMetric(databaseUp, prometheus.GaugeValue, up)
}

func (s stored) read(ctx context.Context, g gauge, out chan<- prometheus.Metric) error {
	var label string
	var value float64
	rows, _ := s.pool.Query(ctx, g.query)
	_, err := pgx.ForEachRow(rows, []any{&label, &value}, func() error {
		var labels []string
		if g.labelled {
			labels = []string{label}
		}
		metric, err := prometheus.NewConstMetric(g.desc, prometheus.GaugeValue, value, labels...)
		if err == nil {
			out <- metric
		}
		return err
	})
	return err
}
