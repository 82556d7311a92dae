package remedy

import "nclint/checker/internal/advice/blame"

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
	return []Option{lowerAbove(o.network, Traffic, share.Name+"'s max_packet", packet, o.fractionOf(share)*withOverhead, shortestFrame)}
}}
