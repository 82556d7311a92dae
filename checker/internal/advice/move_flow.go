package advice

import (
	"fmt"

	"nclint/checker/internal/gate"
	"nclint/schema"
)

// sendSooner moves a flow's offset.
func (s *planner) sendSooner(i int, by gate.Time) remedy {
	flow := &s.Spec.Flows[i]
	if flow.Offset == nil || flow.Period == nil {
		return remedy{}
	}
	return byMultiples(by, func(by gate.Time) (p proposal, ok bool) {
		if 2*by > gate.Nearest(flow.Period.Value) {
			return p, false // That would be later, not sooner.
		}
		_, offset := (gate.Nearest(flow.Offset.Value) - by).Split(gate.Nearest(flow.Period.Value))
		at := "at offset " + exactly(offset) + s.sharedNote(flow.Offset.Span)
		p.message, ok = fmt.Sprintf("send %s %s sooner, %s", flow.Name, exactly(by), at), s.setTime(&p, flow.Offset, offset)
		p.endPart("send " + flow.Name + " " + at)
		return p, ok
	})
}

// sendInLaterCycle moves a flow to the same window of another cycle within its period, which may be free.
func (s *planner) sendInLaterCycle(i int, gates *schema.Gates) remedy {
	const mostCycles = 8
	flow := &s.Spec.Flows[i]
	if flow.Offset == nil || flow.Period == nil {
		return remedy{}
	}
	cycle, period := gate.Nearest(gates.Cycle.Value), gate.Nearest(flow.Period.Value)
	return remedy{kind: Shaper, steps: int(min(period/cycle, mostCycles)) - 1, step: func(step int) (proposal, bool) {
		_, offset := (gate.Nearest(flow.Offset.Value) + gate.Time(step+1)*cycle).Split(period)
		return proposal{
			changes: []schema.Change{s.ofFlow(i, "offset", exactly(offset))},
			message: fmt.Sprintf("send %s in another cycle of the gates, at offset %s", flow.Name, exactly(offset)),
		}, true
	}}
}
