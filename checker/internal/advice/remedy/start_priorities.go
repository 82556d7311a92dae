package remedy

import (
	"fmt"
	"slices"
	"strconv"

	"nclint/schema"
)

// startPriorities is for an Ethernet whose spec does not say that its ports know priorities.
var startPriorities = remedy{forOverrun: func(o *overrun) []Option {
	isRanked := func(j int) bool { return o.Net.Ports[j].Ranked }
	if !o.target.OfFlow() || len(o.Spec.Links) == 0 || slices.ContainsFunc(o.servers, isRanked) {
		return nil
	}
	flow := &o.Spec.Flows[o.flow]
	return []Option{{Kind: device, Urgent: true, Steps: 1, Propose: func(int) (Proposal, bool) {
		p := Proposal{Message: "if the ports send by strict priority, write scheduler: priority"}
		if flow.Priority == 0 {
			p.add(ownField(flow, "priority", strconv.Itoa(highestPriority)))
			p.Message += fmt.Sprintf(", and give %s priority %d", flow.Name, highestPriority)
		}
		p.add(schema.Change{Path: []string{"scheduler"}, Value: string(schema.Priority)})
		return p, true
	}}}
}}
