package schema

import (
	"context"
	"slices"

	"nclint/schema/internal/build"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Rerouter gives the networks that a spec states once flows have taken
// detours. It evaluates nothing again, and is safe for concurrent use.
type Rerouter struct {
	network *Network
	doc     *document.Document
}

// NewRerouter fails for a network that is not, or no longer, what a spec states:
// only the spec has the settings of the ports that carry nothing.
func NewRerouter(network *Network) (*Rerouter, error) {
	if network.trial != nil {
		return &Rerouter{network, network.trial}, nil
	}
	editor, err := NewEditor(network)
	if err != nil {
		return nil, err
	}
	if editor.baseline == nil {
		return nil, errAltered
	}
	return &Rerouter{network, editor.origin.spec.Doc}, nil
}

// Network is for analysis: it has no budgets for failures, and origins gives the
// present index of each of its flows. A group has only the flows that still cross
// its port, and is gone without any. A flow with several Choices is there once for
// each, without its offset. Any of those may stay silent, so the bounds hold for
// every choice. The error is an *InvalidError if the new routes lead to settings
// that are refused.
func (r *Rerouter) Network(ctx context.Context, detours []Detour) (network *Network, origins []int, err error) {
	routes := build.Routes{}
	choices := map[int][][][]int{}
	for _, detour := range detours {
		if detour.Choices != nil {
			routes[detour.Flow] = slices.Concat(detour.Choices...)
			choices[detour.Flow] = detour.Choices
		}
	}
	report := new(source.Report)
	built := build.Rerouted(ctx, r.doc, routes, report)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if report.Failed() {
		return nil, nil, &InvalidError{Problems: problemsOf(report.Problems()), Sources: r.network.Sources}
	}
	network = newExporter(nil).network(built)
	network.Sources = r.network.Sources
	origins = network.splitFlows(choices)
	network.regroup(origins)
	return network, origins, nil
}

// splitFlows puts a flow for each choice in the place of one that has the paths
// of them all, and gives the former index of each flow.
func (n *Network) splitFlows(choices map[int][][][]int) (origins []int) {
	var flows []Flow
	var deadlines []Deadline
	for i, flow := range n.Flows {
		flow.Budget.Failures = 0
		for _, part := range splitFlow(flow, choices[i]) {
			for _, deadline := range n.deadlinesOf(i) {
				if slices.ContainsFunc(part.Paths, func(path Path) bool { return path.Destination == deadline.Destination }) {
					deadline.Flow = len(flows)
					deadlines = append(deadlines, deadline)
				}
			}
			flows = append(flows, part)
			origins = append(origins, i)
		}
	}
	n.Flows = flows
	n.Deadlines = deadlines
	return origins
}

// regroup gives each group the parts of its flows that cross its port, once flows are split.
func (n *Network) regroup(origins []int) {
	for g := range n.Groups {
		group := &n.Groups[g]
		crosses := func(path Path) bool { return slices.Contains(path.Servers, group.At) }
		var parts []int
		for _, i := range group.Flows {
			for k, _ := slices.BinarySearch(origins, i); k < len(origins) && origins[k] == i; k++ {
				if slices.ContainsFunc(n.Flows[k].Paths, crosses) {
					parts = append(parts, k)
				}
			}
		}
		group.Flows = parts
	}
}

// splitFlow takes a flow with the paths of all its choices, and gives one for each that crosses a port.
func splitFlow(flow Flow, choices [][][]int) []Flow {
	if choices == nil {
		return []Flow{flow}
	}
	if len(choices) > 1 {
		flow.Offset = nil
	}
	var parts []Flow
	for paths := range slices.Chunk(flow.Paths, len(choices[0])) {
		flow.Paths = slices.DeleteFunc(paths, func(path Path) bool { return len(path.Servers) == 0 })
		if len(flow.Paths) > 0 {
			parts = append(parts, flow)
		}
	}
	return parts
}
