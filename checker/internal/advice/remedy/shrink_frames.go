package remedy

import (
	"nclint/checker/internal/advice/blame"
	"nclint/internal/quantity"
)

// shortestFrame is that of Ethernet, in bits.
const shortestFrame = 64 * 8

// shrinkFrames lowers a flow's max_packet.
var shrinkFrames = remedy{forShare: func(o *overrun, share blame.Share) []Option {
	if share.Kind != blame.PacketShare && o.periodicBurst(share) == nil {
		return nil
	}
	packet := o.Spec.Flows[share.Index].MaxPacket
	// The overhead of a frame stays, so the rest must shrink by more.
	withOverhead := o.Net.Flows[share.Index].Packet / packet.Value
	floor := max(shortestFrame, quantity.Value(o.Spec.MinFrame))
	option := lowerAbove(o.network, Traffic, share.Name+"'s max_packet", packet, o.fractionOf(share)*withOverhead, floor)
	// The same data fits more frames of a token bucket, and there waits no longer.
	if o.Spec.Flows[share.Index].Period != nil {
		option = asLessData(o.network, share.Index, option)
	}
	return []Option{option}
}}
