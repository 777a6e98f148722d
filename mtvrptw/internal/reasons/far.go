package reasons

import (
	"fmt"
	"math"

	"github.com/tripd/tripd/model"
)

// farLeg is a drive, in seconds, that no depot's customer is away. One that also outlasts
// the depot's hours comes from a slip in the coordinates, or stands for "no road".
const farLeg = 12 * 60 * 60

// tooFar replaces a reason that blames the clock, where the fault is in the place.
func tooFar(p *model.Problem, o *model.Order, why *model.Rejection) *model.Rejection {
	if p.Units.Zone == nil || why.Reason != model.ReasonWindow && why.Reason != model.ReasonTripLimit {
		return why
	}
	out, home := model.Unlimited, model.Unlimited
	for i := range p.Vehicles {
		base := p.BaseOf(&p.Vehicles[i]).Place
		out, home = min(out, p.Travel.Leg(base, o.Place).Duration), min(home, p.Travel.Leg(o.Place, base).Duration)
	}
	leg, drive := "from the depot to it", out
	if home > out {
		leg, drive = "from it back to the depot", home
	}
	if drive <= max(farLeg*model.Time(p.Units.TimeScale), p.Depot.Hours.Close-p.Depot.Hours.Open) {
		return why
	}
	seconds := int64(drive) / p.Units.TimeScale
	return because(model.ReasonUnreachable, "the leg %s takes %d s (%d hours); %s", leg, seconds, seconds/3600, likelySlip(p.Depot.Position, o.Position))
}

func likelySlip(depot, at *model.Position) string {
	const near = 1 // degrees
	nearDepot := func(lon, lat float64) bool { return math.Hypot(lon-depot.X, lat-depot.Y) < near }
	if at == nil || depot == nil || nearDepot(at.X, at.Y) {
		return "if that figure stands for no road, write null"
	}
	slip := fmt.Sprintf("may be wrong, or else the depot's lat %g, lon %g", depot.Y, depot.X)
	switch {
	case nearDepot(at.Y, at.X):
		slip = "seem to be swapped, or else the depot's are"
	case at.X == 0 && at.Y == 0:
		slip = "seem to stand for missing coordinates"
	case nearDepot(-at.X, at.Y), nearDepot(at.X, -at.Y), nearDepot(-at.X, -at.Y):
		slip = "seem to have a wrong sign, or else the depot's do"
	}
	return fmt.Sprintf("its lat %g, lon %g %s", at.Y, at.X, slip)
}
