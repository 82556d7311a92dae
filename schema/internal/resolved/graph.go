package resolved

import "nclint/internal/routing"

// NewGraph gives a graph in which to search for routes. Each search needs its
// own, as a graph remembers distances.
func (t *Topology) NewGraph() *routing.Graph {
	graph := routing.NewGraph(len(t.Nodes))
	for k, node := range t.Nodes {
		if node.Station {
			graph.Block(k)
		}
	}
	for _, link := range t.Links {
		graph.Join(link.Between[0], link.Between[1])
	}
	return graph
}
