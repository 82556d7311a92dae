package advice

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
