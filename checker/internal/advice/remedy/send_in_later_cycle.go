package remedy

import (
	"fmt"

	"nclint/checker/internal/gate"
	"nclint/schema"
)

// mostCycles is how many cycles of the gates a flow is tried in. Each costs a trial.
const mostCycles = 8

// sendInLaterCycle moves a flow to the same window of another cycle within its period, which may be free.
var sendInLaterCycle = remedy{forWindow: func(w *missedWindow) []Option {
	flow := &w.Spec.Flows[w.flow]
	if flow.Offset == nil || flow.Period == nil {
		return nil
	}
	cycle := gate.Nearest(w.Spec.Servers[w.server].Gates.Cycle.Value)
	period := gate.Nearest(flow.Period.Value)
	cycles := int(min(period/cycle, mostCycles))
	return []Option{{Kind: Shaper, Steps: cycles - 1, Propose: func(step int) (Proposal, bool) {
		_, offset := (gate.Nearest(flow.Offset.Value) + gate.Time(step+1)*cycle).Split(period)
		return Proposal{
			Changes: []schema.Change{ownField(flow, "offset", exactly(offset))},
			Message: fmt.Sprintf("send %s in another cycle of the gates, at offset %s", flow.Name, exactly(offset)),
		}, true
	}}}
}}
