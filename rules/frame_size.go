package rules

import (
	"cmp"
	"fmt"
	"math"

	"nclint/checker"
	"nclint/schema"
)

// These are Ethernet's, in bytes.
const (
	// envelopeFrame is the longest frame of 802.3, with all the tags that it allows.
	envelopeFrame = 2000
	// taggedFrame is the longest with one VLAN tag, and taggedHeaders is what of it is no payload.
	taggedFrame   = 1522
	taggedHeaders = 22
)

func frameSize() checker.Rule {
	return checker.Rule{
		Name:     "frame-size",
		Summary:  "A frame is longer than the links carry.",
		Severity: checker.Warning,
		Doc: `Flags a flow or a background whose max_packet is above the spec's max_frame. That
is 2000B by default. A spec of servers has no default. It flags such a min_frame too.

Such a size is most likely that of a whole message. The device splits it into
frames, and each of them has its own headers, preamble and gap. nclint takes it
as one frame, so its bounds are for another network, and can be too low.

Give the size of one frame as max_packet, and their number as packets. If the
links do carry jumbo frames, state max_frame at the top of the spec.`,
		Run: func(pass *checker.Pass) {
			network := pass.Network
			if network.MaxFrame == nil && len(network.Links) == 0 {
				return
			}
			limit := cmp.Or(network.MaxFrame, &schema.Quantity{Value: 8 * envelopeFrame})
			for i := range network.Flows {
				if flow := &network.Flows[i]; flow.MaxPacket != nil && flow.MaxPacket.Value > limit.Value {
					pass.Report(longFrame(network, flow.Name+"'s", flow.MaxPacket, howToSplit(flow, network.MaxFrame), entries(schema.FlowEntry, i)))
				}
			}
			if padded := network.MinFrame; padded != nil && padded.Value > limit.Value {
				pass.Report(longFrame(network, "a padded", padded, "`min_frame` is the size of the shortest frame, as in `min_frame: 64B`", nil))
			}
			for _, servers := range longBackgrounds(network, limit.Value) {
				frame := network.Servers[servers[0]].Background.MaxPacket
				pass.Report(longFrame(network, "the background's", frame, "give the size of its largest frame, as in `max_packet: 1522B`", entries(schema.ServerEntry, servers...)))
			}
		},
	}
}

func longFrame(network *schema.Network, whose string, frame *schema.Quantity, help string, of []schema.Entry) checker.Finding {
	finding := checker.Finding{Span: frame.Span, Entries: of, Help: help, Measure: frame.Value}
	if limit := network.MaxFrame; limit != nil {
		finding.Message = fmt.Sprintf("%s frame of %s is above the max_frame of %s", whose, frame, limit)
		finding.Related = []checker.Related{{Span: limit.Span, Message: "the longest frame that the links carry"}}
		return finding
	}
	finding.Message = fmt.Sprintf("%s frame of %s is longer than Ethernet carries, which is %dB", whose, frame, envelopeFrame)
	if !network.Foreign {
		finding.Help += "; for jumbo frames, state `max_frame` at the top"
	}
	return finding
}

// howToSplit takes a flow's max_packet for the payload of a message.
func howToSplit(flow *schema.Flow, limit *schema.Quantity) string {
	frame := float64(taggedFrame)
	if limit != nil {
		frame = math.Floor(limit.Value / 8)
	}
	switch {
	case frame <= taggedHeaders:
		return "raise `max_frame` to the longest frame that the links carry"
	case flow.Period == nil:
		return fmt.Sprintf("if that is a message, count it in `burst`, and give the size of one frame, as in `max_packet: %.0fB`", frame)
	}
	frames := float64(flow.Packets) * math.Ceil(flow.MaxPacket.Value/8/(frame-taggedHeaders))
	return fmt.Sprintf("if that is a message, split it into frames with headers of their own, as in `packets: %.0f, max_packet: %.0fB`", frames, frame)
}

// longBackgrounds lists the servers whose background has frames above a limit, by the text that says so.
func longBackgrounds(network *schema.Network, limit float64) (groups [][]int) {
	places := map[schema.Span]int{}
	for j := range network.Servers {
		background := network.Servers[j].Background
		if background == nil || background.MaxPacket.Value <= limit {
			continue
		}
		k, known := places[background.MaxPacket.Span]
		if !known {
			k = len(groups)
			places[background.MaxPacket.Span] = k
			groups = append(groups, nil)
		}
		groups[k] = append(groups[k], j)
	}
	return groups
}
