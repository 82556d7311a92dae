package resolved

import "nclint/internal/routing"

// NewGraph gives a graph of the links that are not blocked. Each search for routes
// needs its own, as a graph remembers distances.
func (t *Topology) NewGraph() *routing.Graph {
	graph := routing.NewGraph(len(t.Nodes))
	for k, node := range t.Nodes {
		if node.Station {
			graph.Block(k)
		}
	}
	for _, link := range t.Links {
		if !link.Blocked {
			graph.Join(link.Nodes()...)
		}
	}
	return graph
}
