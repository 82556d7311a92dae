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

// admit refuses what is not frames on wires, or does not fit whole picoseconds.
func admit(n *schema.Network) error {
	if valueOf(n.Precision) > longestSeconds {
		return refusal(n.Precision.Span, "the clock", tooLong)
	}
	longest := make([]float64, len(n.Servers))
	for i := range n.Flows {
		f := &n.Flows[i]
		if reason := flowFault(f); reason != "" {
			return refusal(f.Span, "flow "+wording.Quote(f.Name), reason)
		}
		for _, path := range f.Paths {
			for _, j := range path.Servers {
				longest[j] = max(longest[j], f.MaxPacket.Value)
			}
		}
	}
	for j := range n.Servers {
		server := &n.Servers[j]
		if server.Background != nil {
			longest[j] = max(longest[j], server.Background.MaxPacket.Value)
		}
		if reason := serverFault(server, longest[j]+valueOf(n.Overhead)); longest[j] > 0 && reason != "" {
			return refusal(server.Span, "server "+wording.Quote(server.Name), reason)
		}
	}
	for _, q := range n.Queues {
		if q.Slot != nil && (q.Slot.Value > longestSeconds || timeOf(q.Slot) == 0) {
			return refusal(q.Slot.Span, fmt.Sprint("queue ", q.Priority), outOfRange)
		}
	}
	for _, node := range n.Nodes {
		if valueOf(node.ReceiveLatency) > longestSeconds {
			return refusal(node.Span, "node "+wording.Quote(node.Name), tooLong)
		}
	}
	return nil
}

const (
	tooLong    = "it has a time above 1000s"
	outOfRange = "it repeats in less than a picosecond, or in more than 1000s"
)

func refusal(at schema.Span, what, reason string) error {
	return fmt.Errorf("%s:%d:%d: %s %w: %s", at.File, at.Line, at.Column, what, ErrUnsupported, reason)
}

func flowFault(f *schema.Flow) string {
	switch {
	case valueOf(f.MaxPacket) < 1:
		return "it is a fluid; state its largest frame as max_packet"
	case max(valueOf(f.Jitter), valueOf(f.Offset)) > longestSeconds:
		return tooLong
	case f.Period != nil && (f.Period.Value > longestSeconds || timeOf(f.Period) == 0):
		return outOfRange
	}
	return ""
}

func serverFault(server *schema.Server, frame float64) string {
	switch {
	case len(server.Service) > 1:
		return "it has a general service curve; state its rate and latency"
	case frame > largestBits || frame > longestSeconds*server.Service[0].Rate.Value:
		return "its largest frame is above 1Tb, or takes more than 1000s"
	case max(valueOf(server.Service[0].Latency), valueOf(server.Propagation)) > longestSeconds:
		return tooLong
	case server.Gates == nil:
		return ""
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
	return ""
}
