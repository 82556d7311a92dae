package compile

import (
	"cmp"
	"slices"

	"nclint/checker/internal/model"
	"nclint/internal/longterm"
	"nclint/internal/quantity"
	"nclint/schema"
)

// A Growth multiplies the rates of flows. The zero value changes nothing.
type Growth struct {
	// Factor counts as 1 if it is 0.
	Factor float64
	// SparesScheduled leaves the flows that are Scheduled as they are.
	SparesScheduled bool
}

// Scheduled says that a flow has an offset, on a clock that the spec states.
func Scheduled(spec *schema.Network, flow *schema.Flow) bool {
	return spec.Precision != nil && flow.Offset != nil
}

func (g Growth) of(spec *schema.Network, flow *schema.Flow) float64 {
	if g.SparesScheduled && Scheduled(spec, flow) {
		return 1
	}
	return cmp.Or(g.Factor, 1)
}

// resize multiplies the rate of a flow by way of its longest frame, which keeps it
// in step with the clock. Its shortest stays, so that the bounds cover all sizes
// between. It is false, and changes nothing, where no such frame could be sent.
func resize(flow *model.Flow, spec *schema.Network, stated *schema.Flow, factor float64) bool {
	onWire := flow.Packet * factor
	size := onWire - quantity.Value(spec.Overhead)
	// The bounds behind a guard band hold only for frames that it covers.
	overruns := func(j int) bool {
		server := &spec.Servers[j]
		return server.Gates != nil && quantity.Value(server.Gates.GuardBand) > 0 && onWire/longterm.Rate(server).Value > server.Gates.GuardBand.Value
	}
	if size <= 0 || size < quantity.Value(spec.MinFrame) || slices.ContainsFunc(stated.Paths, func(path schema.Path) bool { return slices.ContainsFunc(path.Servers, overruns) }) {
		return false
	}
	flow.Packet = onWire
	flow.MinPacket = min(flow.MinPacket, size)
	flow.Shortest = min(flow.Shortest, onWire)
	return true
}
