package tc

import (
	"math"
	"math/big"
	"slices"

	"nclint/schema/internal/deployed"
)

// The flags of taprio.
const (
	launchTime  = 0x1
	fullOffload = 0x2
)

var requests = map[string]deployed.Request{"H": deployed.Hold, "R": deployed.Release}

// A schedule is the parameters that only taprio has.
type schedule struct {
	deployed.Gates
	cycle, flags deployed.Number
	unknownBase  bool
}

func (s *schedule) read(a *arguments) {
	switch key := a.key; key.Text {
	case "sched-entry":
		operation, known := a.skipOneOf("S", "H", "R")
		if !known {
			a.mistake(a.word().Span, "a sched-entry starts with S, H or R", "write it as in sched-entry S 80 100000")
		}
		mask := a.number(hexadecimal, 0, math.MaxUint32)
		length := a.number(anyBase, 1, math.MaxUint32)
		s.Entries = append(s.Entries, deployed.Entry{
			Span: through(key.Span, length.Span), Mask: uint64(mask.Value), For: length,
			Request: requests[operation.Text], RequestSpan: operation.Span,
		})
	case "base-time":
		if s.BaseSpan = key.Span; a.nextIsUnknown() {
			s.unknownBase = true
		} else {
			base := a.number(decimal, math.MinInt64, math.MaxInt64)
			s.Base, s.BaseSpan = big.NewInt(base.Value), base.Span
		}
	case "cycle-time":
		s.cycle = a.number(decimal, 0, deployed.LongestTime)
	case "flags":
		s.flags = a.number(anyBase, 0, fullOffload)
	// The extension counts only while one schedule gives way to another.
	case "clockid", "txtime-delay", "cycle-time-extension":
		if !a.nextIsUnknown() {
			a.word()
		}
	default:
		a.unknownKey("taprio", "num_tc", "map", "queues", "fp", "max-sdu", "sched-entry", "base-time", "cycle-time", "cycle-time-extension", "flags", "clockid", "txtime-delay")
	}
}

func (r *reader) setSchedule(q *qdisc, s schedule) {
	if len(s.Entries) == 0 {
		q.arguments.mistake(q.span, "this taprio has no sched-entry", `add some; a command goes on in the next line only after a \ with nothing behind it`)
		return
	}
	if s.Base == nil && !s.unknownBase {
		s.Base, s.BaseSpan = new(big.Int), q.span
	}
	offloaded := s.flags.Value == fullOffload
	if s.flags.Value == launchTime {
		r.LeaveOut(s.flags.Span, "offload the schedule with flags 0x2, or run it in software without flags", "taprio's txtime-assist mode, which gives each frame a time to be sent, is not modelled")
	}
	if !offloaded {
		r.Lengths = &deployed.Lengths{Scheduler: "taprio", Span: q.span, SizeTable: q.sizes}
		r.dropHolds(s.Entries)
	}
	switch sum := s.Cycle(); {
	case s.cycle.Value > sum && !offloaded:
		r.Fault(s.cycle.Span, "add an entry for the rest of the cycle, or remove cycle-time",
			"cycle-time is %d ns, but the entries take %d ns; in software taprio then starts the list again early, and the bounds take that shorter cycle", s.cycle.Value, sum)
	case s.cycle.Value > 0:
		s.FitTo(s.cycle.Value)
	}
	r.Gates = &s.Gates
}

// dropHolds is for a schedule in software, which has no MAC to ask.
func (r *reader) dropHolds(entries []deployed.Entry) {
	first := slices.IndexFunc(entries, func(entry deployed.Entry) bool { return entry.Request == deployed.Hold })
	if first < 0 {
		return
	}
	r.Fault(entries[first].RequestSpan, "offload the schedule with flags 0x2", "only a device can hold preemptable frames, so in software the bounds take H for S")
	for k := range entries {
		entries[k].Request = deployed.NoRequest
	}
}
