package doctor

import (
	"testing"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/testing/valhallatest"
)

func TestValhalla(t *testing.T) {
	server := valhallatest.Start(t, valhallatest.Grid(t), valhallatest.DefaultPairs)
	cfg := isolated(t)
	cfg.Roads.ValhallaURL = config.URL(server.URL + "?key=hunter2")
	expect(t, cfg, nil)
	cfg.Roads.ValhallaURL = config.URL(server.URL + "/route?key=hunter2")
	expect(t, cfg, map[string]string{"Valhalla": "server's root"})
	server.Down.Store(true)
	expect(t, cfg, map[string]string{"Valhalla": "start valhalla_service"})
}
