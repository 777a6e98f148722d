package daemon

import (
	"github.com/tripd/tripd/daemon/internal/web"
	"github.com/tripd/tripd/internal/roads/travel"
)

// pageMap gives the page's map its tiles and its router, where there are any.
func (d *daemon) pageMap() (m web.Map, err error) {
	m = web.Map{Tiles: string(d.cfg.Map.TilesURL), Attribution: d.cfg.Map.TilesAttribution}
	if roads := d.cfg.Roads.Settings(); roads.HasRouter() {
		m.Tracer, err = travel.NewTracer(roads, d.store.RoadCache())
	}
	return m, err
}
