package remedy

import (
	"fmt"

	"nclint/checker/internal/gate"
)

// sendSooner moves the offset of a flow that may miss its window.
var sendSooner = remedy{forWindow: func(w *missedWindow) []Option {
	flow := &w.Spec.Flows[w.flow]
	if flow.Offset == nil || flow.Period == nil {
		return nil
	}
	period := gate.Nearest(flow.Period.Value)
	return []Option{byMultiples(w.miss.Short, func(by gate.Time) (p Proposal, ok bool) {
		if 2*by > period {
			return p, false // That would be later, not sooner.
		}
		_, offset := (gate.Nearest(flow.Offset.Value) - by).Split(period)
		ok = w.text.setTime(&p, flow.Offset, offset)
		at := "at offset " + exactly(offset) + w.text.sharedNote(flow.Offset.Span)
		p.Message = fmt.Sprintf("send %s %s sooner, %s", flow.Name, exactly(by), at)
		p.endPart("send " + flow.Name + " " + at)
		return p, ok
	})}
}}
