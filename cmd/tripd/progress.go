package main

import (
	"fmt"
	"io"

	"github.com/tripd/tripd/mtvrptw"
)

// eraseLine returns the cursor to the left and clears the line.
const eraseLine = "\r\x1b[K"

// progressLine keeps one line of a terminal up to date with a search.
type progressLine struct{ w io.Writer }

func (l *progressLine) show(p mtvrptw.Progress) {
	line := fmt.Sprintf("%.1fs  cost %s  bound %s  gap %s",
		p.Elapsed.Seconds(), figure("%.2f", p.Cost, 1), figure("%.2f", p.LowerBound, 1), figure("%.2f%%", p.Gap, 100))
	if p.Unassigned > 0 {
		line += fmt.Sprintf("  unassigned %d", p.Unassigned)
	}
	if p.MaxExtraPriority != nil {
		line += fmt.Sprintf(" (priority +%d at most)", *p.MaxExtraPriority)
	}
	fmt.Fprint(l.w, eraseLine, line)
}

func (l *progressLine) clear() { fmt.Fprint(l.w, eraseLine) }

func figure(format string, x *float64, times float64) string {
	if x == nil {
		return "-"
	}
	return fmt.Sprintf(format, *x*times)
}
