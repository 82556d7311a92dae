package bounds

import (
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/schema"
)

// showsArrivals says whether some flow must arrive by a time in its period.
func showsArrivals(network *schema.Network) bool {
	return slices.ContainsFunc(network.Flows, func(flow schema.Flow) bool { return flow.Budget.ArriveBy != nil })
}

func arrivalTable(network *schema.Network, analysis *checker.Analysis) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{left("FLOW"), right("OFFSET"), right("ARRIVAL"), right("ARRIVE BY"), left("METHOD")}}
	var listed []int
	for i := range analysis.Flows {
		if analysis.Flows[i].Arrival != nil {
			listed = append(listed, i)
		}
	}
	arrival := func(i int) Amount { return Time(analysis.Flows[i].Arrival.Value, network.Flows[i].Budget.ArriveBy) }
	column := ColumnOf(listed, arrival)
	for _, i := range listed {
		flow := &network.Flows[i]
		offset := column.Limit(Time(0, flow.Offset))
		table.Add(flow.Name, offset, column.Text(arrival(i)), column.Limit(arrival(i)), method(*analysis.Flows[i].Arrival))
	}
	return table
}
