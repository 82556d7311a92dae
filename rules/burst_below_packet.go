package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

func burstBelowPacket() checker.Rule {
	return checker.Rule{
		Name:     "burst-below-packet",
		Summary:  "A flow's burst is smaller than its largest frame.",
		Severity: checker.Warning,
		Doc: `Flags a flow whose burst is smaller than its max_packet.

The burst is the most that a flow sends at once, so it is at least one whole
frame, and one of the two values must be wrong. nclint takes the burst to be one
frame, which may still be less than the flow really sends.

Raise the burst to at least one frame, or lower max_packet.`,
		Run: func(pass *checker.Pass) {
			for i, flow := range pass.Network.Flows {
				for _, piece := range flow.Arrival {
					if flow.MaxPacket == nil || piece.Burst.Value >= flow.MaxPacket.Value {
						continue
					}
					pass.Report(checker.Finding{
						Span: piece.Burst.Span, Entries: entries(schema.FlowEntry, i),
						Message: fmt.Sprintf("%s's burst of %s is below its largest packet, of %s", flow.Name, piece.Burst, flow.MaxPacket),
						Help:    fmt.Sprintf("raise the burst to at least %s, or lower the packet size", flow.MaxPacket),
						Related: []checker.Related{{Span: flow.MaxPacket.Span, Message: "the largest packet"}},
					})
					break
				}
			}
		},
	}
}
