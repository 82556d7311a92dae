package remedy

import (
	"fmt"

	"nclint/checker/internal/advice/variant"
	"nclint/checker/internal/gate"
	"nclint/schema"
)

// mostCycles is how many cycles of the gates a flow is tried in. Each costs a trial.
const mostCycles = 8

// sendInOtherCycle moves a flow to the same window of another cycle within its period, which may be free.
// One that minds its delay only goes sooner: in a later cycle it would arrive as late as now, and only look quicker.
var sendInOtherCycle = remedy{forWindow: func(w *missedWindow) []Option {
	flow := &w.Spec.Flows[w.flow]
	if flow.Offset == nil || flow.Period == nil {
		return nil
	}
	cycle := gate.Nearest(w.Spec.Servers[w.server].Gates.Cycle.Value)
	period := gate.Nearest(flow.Period.Value)
	now := gate.Nearest(flow.Offset.Value)
	var offsets []gate.Time
	for k := gate.Time(1); k < min(period/cycle, mostCycles); k++ {
		if !variant.MindsDelay(w.Spec, w.flow) {
			_, later := (now + k*cycle).Split(period)
			offsets = append(offsets, later)
		} else if k*cycle <= now {
			offsets = append(offsets, now-k*cycle)
		}
	}
	return []Option{{Kind: Shaper, Steps: len(offsets), Propose: func(step int) (Proposal, bool) {
		return Proposal{
			Changes: []schema.Change{ownField(flow, "offset", exactly(offsets[step]))},
			Message: fmt.Sprintf("send %s in another cycle of the gates, at offset %s", flow.Name, exactly(offsets[step])),
		}, true
	}}}
}}
