package play

import (
	"slices"
	"sync"

	"nclint/checker/internal/sim"
	"nclint/internal/wording"
	"nclint/schema"
)

// These limits keep the sums of a run within an int64.
const (
	longestSeconds = 1000
	// LongestTime is the most that any time in a spec may be.
	LongestTime Ticks = longestSeconds * ticksPerSecond
	// LargestBits is the most that a frame may have.
	LargestBits = 1e12
)

// An obstacle is what keeps something from being played, and what to do about it.
type obstacle struct{ reason, help string }

const checkUnits = "check the units"

var (
	fluid        = obstacle{"it is a fluid, without frames", "state its largest frame, as in max_packet: 1500B"}
	generalCurve = obstacle{"it has a general service curve", "state one rate and latency"}
	tooLong      = obstacle{"it has a time above 1000s", checkUnits}
	tooLarge     = obstacle{"a frame on it is above 1Tb, or takes more than 1000s", checkUnits}
	badPeriod    = obstacle{"it repeats in less than a picosecond, or in more than 1000s", checkUnits}
	badPace      = obstacle{"its pace is no whole number of picoseconds", "round paced down"}
)

func unknown(what string) obstacle {
	return obstacle{"the simulator does not know " + what, "leave that out to simulate the rest"}
}

func (o obstacle) of(what string, at schema.Span) *schema.Problem {
	return &schema.Problem{Span: at, Message: what + " cannot be simulated: " + o.reason, Help: o.help}
}

func (o obstacle) ofFlow(f *schema.Flow) *schema.Problem {
	return o.of("flow "+wording.Quote(f.Name), f.Span)
}

func (o obstacle) ofServer(server *schema.Server) *schema.Problem {
	return o.of("server "+wording.Quote(server.Name), server.Span)
}

var known = sync.OnceValue(func() sim.Known { return fieldsOf(mechanisms) })

func fieldsOf(mechanisms []mechanism) sim.Known {
	fields := slices.Clone(plainFields)
	for _, m := range mechanisms {
		fields = append(fields, m.fields...)
	}
	return sim.Know(fields)
}

// Refusals says, for each flow, why it cannot be played. That is nil for one
// that is frames on wires all the way, and fits whole picoseconds.
func Refusals(n *schema.Network) []*schema.Problem {
	if refusal := refusalOfAll(n); refusal != nil {
		return slices.Repeat([]*schema.Problem{refusal}, len(n.Flows))
	}
	r := refuser{n, map[int]*schema.Problem{}}
	refusals := make([]*schema.Problem, len(n.Flows))
	for i := range n.Flows {
		refusals[i] = r.ofFlow(&n.Flows[i])
	}
	return refusals
}

func refusalOfAll(n *schema.Network) *schema.Problem {
	if setting := known().FirstUnknown(n); setting != nil {
		return unknown("the setting "+setting.Field).of("the network", setting.Span)
	}
	if valueOf(n.Precision) > longestSeconds {
		return tooLong.of("the clock", n.Precision.Span)
	}
	return nil
}

// A refuser looks at the flows of one network.
type refuser struct {
	*schema.Network
	// settings keeps the verdict on each server's settings, which is the same for all its flows.
	settings map[int]*schema.Problem
}

func (r refuser) ofFlow(f *schema.Flow) *schema.Problem {
	switch {
	case valueOf(f.MaxPacket) < 1:
		return fluid.ofFlow(f)
	case max(valueOf(f.Jitter), valueOf(f.Offset)) > longestSeconds:
		return tooLong.ofFlow(f)
	case f.Period != nil && !isPlayablePeriod(f.Period):
		return badPeriod.ofFlow(f)
	case f.Packets > 1 && valueOf(f.Paced) > 0 && !isPlayablePace(f):
		return badPace.ofFlow(f)
	}
	for _, path := range f.Paths {
		if refusal := r.ofPath(path, f.MaxPacket.Value); refusal != nil {
			return refusal
		}
	}
	return nil
}

func isPlayablePeriod(period *schema.Quantity) bool {
	return period.Value <= longestSeconds && timeOf(period) != 0
}

func isPlayablePace(f *schema.Flow) bool {
	pace := timeOf(f.Paced)
	return pace > 0 && pace <= timeOf(f.Period)/Ticks(f.Packets)
}

func (r refuser) ofPath(path schema.Path, frame float64) *schema.Problem {
	for _, j := range path.Servers {
		if refusal := r.ofServer(j, frame); refusal != nil {
			return refusal
		}
	}
	if r.Servers[path.Servers[0]].Port != nil {
		if node := &r.Nodes[r.EndOf(path)]; valueOf(node.ReceiveLatency) > longestSeconds {
			return tooLong.of("node "+wording.Quote(node.Name), node.Span)
		}
	}
	return nil
}

func (r refuser) ofServer(j int, frame float64) *schema.Problem {
	server := &r.Servers[j]
	if server.Background != nil {
		frame = max(frame, server.Background.MaxPacket.Value)
	}
	frame = max(frame, valueOf(r.MinFrame)) + valueOf(r.Overhead)
	switch {
	case len(server.Service) > 1:
		return generalCurve.ofServer(server)
	case frame > LargestBits || frame > longestSeconds*server.Service[0].Rate.Value:
		return tooLarge.ofServer(server)
	}
	if _, judged := r.settings[j]; !judged {
		r.settings[j] = r.ofSettings(j)
	}
	return r.settings[j]
}

func (r refuser) ofSettings(j int) *schema.Problem {
	server := &r.Servers[j]
	switch {
	case !slices.Contains([]schema.Scheduler{schema.Arbitrary, schema.FIFO, schema.Priority}, server.Scheduler):
		return unknown("the scheduler " + wording.Quote(string(server.Scheduler))).ofServer(server)
	case max(valueOf(server.Service[0].Latency), valueOf(server.Propagation)) > longestSeconds:
		return tooLong.ofServer(server)
	}
	for _, m := range mechanisms {
		if m.refuse == nil {
			continue
		}
		if refusal := m.refuse(r.Network, j); refusal != nil {
			return refusal
		}
	}
	return nil
}
