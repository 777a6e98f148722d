package web

import (
	"context"
	"net/http"

	"go.uber.org/zap"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// Map says what the page's map can show beyond straight lines.
type Map struct {
	// Tracer is nil without a router.
	Tracer Tracer
	// Tiles is the address of a street tile, with {z}, {x} and {y} in it, or empty.
	Tiles, Attribution string
}

// Tracer finds, in a short time, as many of the trips' legs as it can. Those that it
// returns are good even if there is an error.
type Tracer interface {
	Trace(ctx context.Context, trips [][]model.Position) (page.Roads, error)
}

func (m Map) streets() page.Streets {
	return page.Streets{Roads: m.Tracer != nil, Tiles: m.Tiles, Attribution: m.Attribution}
}

// admitTiles lets the day's page load them. That includes the notice of a day without a
// plan, which turns into the plan where it stands. Public tile servers refuse a request
// without a referrer, so they are told this server's name, though no depot or date.
func (m Map) admitTiles(header http.Header) {
	if m.Tiles != "" {
		header.Set("Content-Security-Policy", m.streets().Policy()+"; frame-ancestors 'none'")
		header.Set("Referrer-Policy", "strict-origin")
	}
}

// roads draws those trips of a version whose roads are known by now. The page asks
// again for the rest, so a router's fault is only logged.
func (s *server) roads(w http.ResponseWriter, r *http.Request) error {
	h, err := s.history(r)
	if err != nil {
		return err
	}
	ways := map[string]page.Way{}
	if s.chart.Tracer != nil {
		problem, plan, err := s.source.Plan(r.Context(), h.Depot, h.Date, h.Shown)
		if err != nil {
			return err
		}
		day := report.New(problem, plan)
		roads, err := s.chart.Tracer.Trace(r.Context(), page.Itineraries(day))
		if err != nil && r.Context().Err() == nil {
			s.log.Warn("the map keeps its straight lines for now", zap.Error(err))
		}
		ways = page.Ways(day, roads)
	}
	return sendJSON(w, http.StatusOK, map[string]map[string]page.Way{"ways": ways})
}
