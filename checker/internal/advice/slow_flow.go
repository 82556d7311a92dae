package advice

import (
	"fmt"
	"slices"
	"strconv"

	"nclint/internal/wording"
	"nclint/schema"
)

// slowFlow divides a flow's rate.
func (s *planner) slowFlow(i int, factors []float64) remedy {
	flow := &s.Spec.Flows[i]
	return remedy{
		kind: Traffic, steps: len(factors), first: len(factors) - 1,
		step: func(step int) (proposal, bool) {
			if flow.Period != nil {
				return s.setting(flow.Name+"'s period", flow.Period, flow.Period.Value*factors[step])
			}
			rate := flow.Arrival[s.Net.Flows[i].LongTerm].Rate
			return s.setting(flow.Name+"'s rate", rate, rate.Value/factors[step])
		},
	}
}

// dropFrames has a periodic flow send fewer frames each time.
func (s *planner) dropFrames(i int) remedy {
	flow := &s.Spec.Flows[i]
	left := firstFew(flow.Packets - 1)
	slices.Reverse(left)
	return remedy{kind: Traffic, steps: len(left), first: len(left) - 1, harmless: true, step: func(step int) (proposal, bool) {
		return proposal{
			changes: []schema.Change{s.ofFlow(i, "packets", strconv.Itoa(left[step]))},
			message: fmt.Sprintf("have %s send only %s in each period", flow.Name, wording.Count(left[step], "frame")),
		}, true
	}}
}
