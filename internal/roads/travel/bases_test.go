package travel

import (
	"testing"

	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/model"
)

func TestBasesGetTheirLegs(t *testing.T) {
	spec := town(1)
	spec.Bases = []model.BaseSpec{{ID: "yard", Site: site(7)}}
	p := resolve(t, resolverFor(osrmtest.Start(t, osrmtest.World{})), spec, nil)
	p.Depot = p.Bases[0]
	checkLegs(t, p)

	table := &Table{}
	table.Add("yard", "o1", new(60.0), new(500.0))
	p = resolve(t, &Resolver{}, spec, table)
	if leg := p.Travel.Leg(p.Bases[0].Place, p.Orders[0].Place); leg.Duration != 60 || spec.Bases[0].Location != "" {
		t.Errorf("the leg is %v, and the caller's base %+v", leg, spec.Bases[0])
	}
}

func TestALocationMakesOnePlaceForSetup(t *testing.T) {
	spec := town(1, 2, 3)
	spec.Orders[2].Site = site(1)
	spec.Orders[0].Setup, spec.Orders[0].Location, spec.Orders[1].Location, spec.Orders[2].Location = 60, "mall", "mall", "clinic"
	o := resolve(t, resolverFor(osrmtest.Start(t, osrmtest.World{})), spec, nil).Orders
	if o[0].Place != o[1].Place || o[0].Place == o[2].Place {
		t.Errorf("got %+v", o)
	}
}
