package bounds

import (
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/schema"
)

// HasPolicers says whether a spec cares for meters, so that they are worth a table.
func HasPolicers(network *schema.Network) bool {
	return slices.ContainsFunc(network.Flows, func(flow schema.Flow) bool { return len(flow.Policers) > 0 })
}

// PolicerBound is that of a target of the kind PolicerBurst.
func PolicerBound(network *schema.Network, analysis *checker.Analysis, target checker.Target) checker.Bound {
	i := target.Flow(network)
	return analysis.Flows[i].Policers[policerAt(&network.Flows[i], target.Policer(network).Node)]
}

// policerAt is the place among a flow's policers of that at a node, or -1.
func policerAt(flow *schema.Flow, node int) int {
	return slices.IndexFunc(flow.Policers, func(p schema.Policer) bool { return p.Node == node })
}

// meterTable has a row for each flow and each node that it comes to.
func meterTable(network *schema.Network, analysis *checker.Analysis, meters [][]checker.Meter) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{left("FLOW"), left("METER AT"), right("LEAST RATE"), right("ITS BURST")}}
	if HasPolicers(network) {
		table.Columns = append(table.Columns, right("POLICER'S RATE"), right("NEEDS"), right("HAS"))
	}
	var bursts Column
	for _, meter := range slices.Concat(meters...) {
		bursts.Add(Size(meter.Burst, nil))
	}
	for i := range meters {
		flow := &network.Flows[i]
		for _, meter := range meters[i] {
			cells := []string{flow.Name, network.Nodes[meter.Node].Name, schema.FormatRate(meter.Rate), bursts.Text(Size(meter.Burst, nil))}
			if k := policerAt(flow, meter.Node); k >= 0 {
				need := Size(analysis.Flows[i].Policers[k].Value, flow.Policers[k].Burst)
				cells = append(cells, flow.Policers[k].Rate.String(), bursts.Text(need), bursts.Limit(need))
			}
			table.Add(cells...)
		}
	}
	return table
}

type jsonMeter struct {
	Node    string       `json:"node"`
	Rate    float64      `json:"rate_bps"`
	Burst   *float64     `json:"burst_bits"`
	Policer *jsonPolicer `json:"policer,omitempty"`
}

type jsonPolicer struct {
	Rate   float64  `json:"rate_bps"`
	Burst  float64  `json:"burst_bits"`
	Needed *float64 `json:"needed_burst_bits"`
}

func newJSONMeters(network *schema.Network, flow *schema.Flow, bounds *checker.FlowBounds, meters []checker.Meter) []jsonMeter {
	converted := make([]jsonMeter, len(meters))
	for m, meter := range meters {
		converted[m] = jsonMeter{Node: network.Nodes[meter.Node].Name, Rate: meter.Rate, Burst: Finite(&meter.Burst)}
		if k := policerAt(flow, meter.Node); k >= 0 {
			converted[m].Policer = &jsonPolicer{flow.Policers[k].Rate.Value, flow.Policers[k].Burst.Value, Finite(&bounds.Policers[k].Value)}
		}
	}
	return converted
}
