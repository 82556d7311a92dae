package build

import (
	"fmt"
	"math"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

const (
	// longestCycle, in seconds, keeps a schedule's picoseconds exact in a float.
	longestCycle    = 100.0
	mostGateEntries = 100_000
	// roundingError is the relative error that a whole number of picoseconds may
	// have from being read as seconds and scaled: a few units in the last place.
	roundingError = 1e-15
)

// A gateReader checks each schedule once, as one may be long and serve many ports.
type gateReader struct {
	report *source.Report
	known  map[*document.Node]*resolved.Gates
	// inBaseline holds the schedules that a trial need not check again.
	inBaseline map[*document.Node]*resolved.Gates
}

func newGateReader(base *Baseline, report *source.Report) *gateReader {
	r := &gateReader{report: report, known: map[*document.Node]*resolved.Gates{}}
	if base != nil {
		r.inBaseline = base.gates
	}
	return r
}

func (r *gateReader) read(stated *document.Node) *resolved.Gates {
	if gates := r.inBaseline[stated]; gates != nil {
		return gates
	}
	if r.known[stated] == nil {
		r.picoseconds(stated.Get("offset"))
		r.picoseconds(stated.Get("hold_advance"))
		r.known[stated] = &resolved.Gates{Body: stated, Cycle: r.cycle(stated.Get("entries").ValidItems())}
	}
	return r.known[stated]
}

// cycle gives the sum of the entries in picoseconds.
func (r *gateReader) cycle(entries []*document.Node) float64 {
	if len(entries) > mostGateEntries {
		r.report.Add(entries[mostGateEntries].Span, fmt.Sprintf("these gates have %d entries, more than the limit of %d", len(entries), mostGateEntries),
			"join entries that open the same queues, or write a part that repeats only once")
		return 0
	}
	cycle := 0.0
	allUsable := len(entries) > 0
	for _, entry := range entries {
		length, usable := r.picoseconds(entry.Get("for"))
		cycle += length
		allUsable = allUsable && usable
	}
	seconds := cycle / resolved.PicosecondsPerSecond
	switch {
	case !allUsable:
	case cycle == 0:
		r.report.Add(entries[0].Get("for").Span, "the cycle of these gates takes no time", "the cycle is the sum of its entries; give each the time that it lasts")
	case seconds > longestCycle:
		r.report.Add(entries[0].Get("for").Span,
			fmt.Sprintf("the cycle of these gates takes %s, more than the limit of %g s", units.Format(seconds, units.Time), longestCycle), "check the units of its entries")
	}
	return cycle
}

// picoseconds checks one time of a schedule. One that is absent is not usable.
func (r *gateReader) picoseconds(stated *document.Node) (count float64, usable bool) {
	time := resolved.Time(stated)
	count = time.Value * resolved.PicosecondsPerSecond
	switch {
	case time.Value > longestCycle:
		r.report.Add(stated.Span, fmt.Sprintf("%s is more than the limit of %g s for the times of gates", time, longestCycle), "check its unit")
	case math.Abs(count-math.Round(count)) > roundingError*count:
		r.report.Add(stated.Span, fmt.Sprintf("%s is not a whole number of picoseconds", time), "write the time that the device is given, which is in nanoseconds as a rule")
	default:
		return math.Round(count), time.Stated()
	}
	return 0, false
}
