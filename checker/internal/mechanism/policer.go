package mechanism

import "nclint/checker/internal/model"

// policing only takes frames away, and none from a flow that keeps within its meters.
// It changes no contract: the engine holds each meter against the flow's bounds.
var policing = Mechanism{
	Name:   "a policer",
	Fields: []string{"Flow.Policers", "Policer.Node", "Policer.Rate", "Policer.Burst"},
	Samples: []string{
		`flows: {$flow: {policers: {$to: {rate: 20Mbps, burst: 1MB}}}}`,
	},
	keeps:  ordinary,
	atFlow: func(flow *model.Flow) bool { return flow.Policed },
}
