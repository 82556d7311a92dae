package sim

import (
	"fmt"

	"nclint/internal/wording"
	"nclint/schema"
)

const (
	// longestSeconds and largestBits keep the sums of a run within an int64.
	longestSeconds = 1000
	largestBits    = 1e12
)

// A fault is what keeps something from being played, and what to do about it.
type fault struct{ reason, help string }

var (
	fluid      = &fault{"it is a fluid, without frames", "state its largest frame, as in max_packet: 1500B"}
	curve      = &fault{"it has a general service curve", "state one rate and latency"}
	tooLong    = &fault{"it has a time above 1000s", "check the units"}
	tooLarge   = &fault{"a frame on it is above 1Tb, or takes more than 1000s", "check the units"}
	outOfRange = &fault{"it repeats in less than a picosecond, or in more than 1000s", "check the units"}
)

func (f *fault) of(what string, at schema.Span) *schema.Problem {
	if f == nil {
		return nil
	}
	return &schema.Problem{Span: at, Message: what + " cannot be simulated: " + f.reason, Help: f.help}
}

// refusalOf is nil for a flow that is frames on wires all the way, and fits whole picoseconds.
func refusalOf(n *schema.Network, f *schema.Flow) *schema.Problem {
	if valueOf(n.Precision) > longestSeconds {
		return tooLong.of("the clock", n.Precision.Span)
	}
	if fault := flowFault(f); fault != nil {
		return fault.of("flow "+wording.Quote(f.Name), f.Span)
	}
	for _, path := range f.Paths {
		for _, j := range path.Servers {
			if refusal := refusalAt(n, j, f.MaxPacket.Value); refusal != nil {
				return refusal
			}
		}
		if port := n.Servers[path.Servers[len(path.Servers)-1]].Port; port != nil {
			if node := &n.Nodes[port.To]; valueOf(node.ReceiveLatency) > longestSeconds {
				return tooLong.of("node "+wording.Quote(node.Name), node.Span)
			}
		}
	}
	return nil
}

func refusalAt(n *schema.Network, j int, frame float64) *schema.Problem {
	server := &n.Servers[j]
	if server.Background != nil {
		frame = max(frame, server.Background.MaxPacket.Value)
	}
	if fault := serverFault(server, frame+valueOf(n.Overhead)); fault != nil {
		return fault.of("server "+wording.Quote(server.Name), server.Span)
	}
	for _, q := range queuesAt(n, j) {
		if q.Slot != nil && (q.Slot.Value > longestSeconds || timeOf(q.Slot) == 0) {
			return outOfRange.of(fmt.Sprint("queue ", q.Priority), q.Slot.Span)
		}
	}
	return nil
}

func flowFault(f *schema.Flow) *fault {
	switch {
	case valueOf(f.MaxPacket) < 1:
		return fluid
	case max(valueOf(f.Jitter), valueOf(f.Offset)) > longestSeconds:
		return tooLong
	case f.Period != nil && (f.Period.Value > longestSeconds || timeOf(f.Period) == 0):
		return outOfRange
	}
	return nil
}

func serverFault(server *schema.Server, frame float64) *fault {
	switch {
	case len(server.Service) > 1:
		return curve
	case frame > largestBits || frame > longestSeconds*server.Service[0].Rate.Value:
		return tooLarge
	case max(valueOf(server.Service[0].Latency), valueOf(server.Propagation)) > longestSeconds:
		return tooLong
	case server.Gates == nil:
		return nil
	case max(valueOf(server.Gates.Offset), valueOf(server.Gates.GuardBand)) > longestSeconds:
		return tooLong
	}
	cycle := 0.0
	for _, entry := range server.Gates.Entries {
		cycle += entry.For.Value
	}
	if cycle > longestSeconds || cycleOf(server.Gates) == 0 {
		return outOfRange
	}
	return nil
}
