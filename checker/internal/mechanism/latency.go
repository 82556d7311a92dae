package mechanism

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// minLatency says that a part of the latency is always spent, and so adds no jitter.
var minLatency = Mechanism{
	Name:    "min_latency",
	Fields:  []string{"Server.MinLatency"},
	Samples: []string{`ports: {$port: {latency: 400us, min_latency: 250us}}`},
	keeps:   ordinary,
	atPort:  func(p *port) bool { return p.stated.MinLatency != nil },
	setPort: func(p *port) { p.MinLatency = p.stated.MinLatency.Value },
}

// reordering lets frames of different links overtake each other within the latency.
var reordering = Mechanism{
	Name:    "reorders",
	Fields:  []string{"Server.Reorders"},
	Samples: []string{`ports: {$port: {latency: 900us, reorders: true}}`},
	keeps: contract.Served | contract.Itemised | contract.OrdinaryChoice | contract.OrdinaryLink |
		contract.ArrivesWhole | contract.Unmerged | contract.JoinsAtOnce,
	atPort: func(p *port) bool { return p.stated.Reorders },
}

// addLatency appends a server's T. It must have one piece of service.
func (n *network) addLatency(terms fixpoint.Terms, j int32) fixpoint.Terms {
	if server := &n.Servers[j]; server.Service[0].Latency > 0 {
		return terms.Plus(server.LatencyParam(0), 1)
	}
	return terms
}

// addSpread appends a server's J. It must have one piece of service.
func (n *network) addSpread(terms fixpoint.Terms, j int32) fixpoint.Terms {
	return n.addSpreadFrom(terms, j, n.Ports[j].MinLatency)
}

// addSpreadFrom is addSpread for frames whose latency ends no sooner than some time after they arrive.
func (n *network) addSpreadFrom(terms fixpoint.Terms, j int32, least float64) fixpoint.Terms {
	if least < n.Servers[j].Service[0].Latency {
		return n.addLatency(terms, j).Plus(model.One, -least)
	}
	return terms
}
