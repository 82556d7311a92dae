package mechanism

import "nclint/checker/internal/model"

// pacing has a source hand the frames of a period to its port one by one. The
// model holds the curve that they then keep to. Each delay counts from the first
// frame, so the flow's bound is that of any frame and the wait of the last.
var pacing = Mechanism{
	Name:   "paced",
	Fields: []string{"Flow.Paced"},
	Samples: []string{
		`flows: {$flow: {rate: null, burst: null, period: 2ms, packets: 4, paced: 500us}}`,
		`flows: {$flow: {rate: null, burst: null, period: 4ms, packets: 5, paced: 70us}}`,
	},
	keeps:  ordinary,
	atFlow: func(flow *model.Flow) bool { return flow.Pace > 0 },
}

func (n *network) addPaces() {
	n.Paces = map[int32]int32{}
	for i := range n.Flows {
		if flow := &n.Flows[i]; flow.Pace > 0 {
			n.Paces[int32(i)] = n.setting("paced", flow.Name, n.spec.Flows[i].Paced, 0)
		}
	}
}
