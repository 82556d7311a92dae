package remedy

import (
	"fmt"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/gate"
	"nclint/schema"
)

// sendInTime lowers the offset of a flow that may arrive too late in its period. It
// stops at 0: the end of the period before would be a later time, and its deadline too.
var sendInTime = remedy{forOverrun: func(o *overrun) []Option {
	if o.target.Kind != engine.FlowArrival {
		return nil
	}
	flow := &o.Spec.Flows[o.flow]
	now := gate.Nearest(flow.Offset.Value)
	var offsets []gate.Time
	for step := range halves {
		offset := max(now-multiple(gate.Nearest(o.excess), step), 0)
		if offset < now {
			offsets = append(offsets, offset)
		}
		if offset == 0 {
			break
		}
	}
	return []Option{{Kind: Shaper, Steps: len(offsets), Likely: true, Propose: func(step int) (Proposal, bool) {
		offset := offsets[step]
		return Proposal{
			Changes: []schema.Change{ownField(flow, "offset", timeText(offset))},
			Message: fmt.Sprintf("send %s %s sooner, at offset %s", flow.Name, exactly(now-offset), exactly(offset)),
		}, true
	}}}
}}
