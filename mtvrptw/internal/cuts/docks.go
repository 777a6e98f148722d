package cuts

import (
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Docks returns, for each base, the interval in which the solution must load most beyond
// what the docks can take. It runs from some route's first start to another's last departure.
func Docks(s *master.Solution) []master.Row {
	var rows []master.Row
	for base, b := range s.Network.Actual.Bases {
		if b.Depot.Docks == 0 {
			continue
		}
		docks := float64(b.Depot.Docks)
		m, best := pricing.Docked{Network: s.Network, Base: base}, cut{violation: noticeable}
		for _, first := range s.Routes {
			loading, starts := m.Loading(first.Route)
			if m.From = starts.Open; loading == 0 {
				continue
			}
			for _, last := range s.Routes {
				loading, starts := m.Loading(last.Route)
				if m.To = starts.Close + loading; loading == 0 || m.To <= m.From {
					continue
				}
				if violation := s.Sum(m) - docks; violation > best.violation {
					best = cut{master.AtMost(m, docks), violation}
				}
			}
		}
		if best.Measure != nil {
			rows = append(rows, best.Row)
		}
	}
	return rows
}
