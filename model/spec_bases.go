package model

import (
	"fmt"

	"github.com/tripd/tripd/internal/text/spelling"
)

// Validate returns an [InputError] if the base is at fault on its own.
func (b *BaseSpec) Validate(c *Calendar) error {
	f := fields{calendar: c}
	b.read(&f, Window{})
	return f.err("base", b.ID)
}

// read converts all but the base's place. Its hours are cut to the depot's.
func (b *BaseSpec) read(f *fields, hours Window) Depot {
	f.id(b.ID)
	own := f.window("open and close", WindowSpec{b.Open, b.Close}, hours)
	return Depot{ID: b.ID, Position: f.position(b.Site), Hours: own.cutTo(hours), Setup: f.duration("setup", b.Setup), Docks: f.docks(b.Docks)}
}

func (s *Spec) readBases(p *Problem, c *Calendar) error {
	for i := range s.Bases {
		f := fields{calendar: c}
		base := s.Bases[i].read(&f, p.Depot.Hours)
		if base.ID == p.Depot.ID {
			f.fail("id", quote(base.ID), "is the depot's own id")
		}
		if f.fault != nil {
			return f.err("base", base.ID)
		}
		p.Bases = append(p.Bases, base)
	}
	return nil
}

// house cuts a vehicle's shift to the hours of its base.
func (p *Problem) house(f *fields, v *Vehicle) {
	if v.Base == p.Depot.ID {
		v.Base = ""
	}
	base := p.BaseOf(v)
	if v.Base != "" && base.ID != v.Base {
		known := []string{p.Depot.ID}
		for i := range p.Bases {
			known = append(known, p.Bases[i].ID)
		}
		f.fail("base", quote(v.Base), "is neither the depot nor one of its bases; the nearest known one is "+quote(spelling.Nearest(v.Base, known)))
	}
	if v.Shift = v.Shift.cutTo(base.Hours); v.Shift.Close < v.Shift.Open {
		hours := "the depot's hours"
		if v.Base != "" {
			hours = "the hours of base " + quote(v.Base)
		}
		p.Warnings = append(p.Warnings, fmt.Sprintf("vehicle %s stays idle: its shift lies outside %s", quote(v.ID), hours))
	}
}
