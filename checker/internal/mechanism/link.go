package mechanism

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/schema"
)

// linkRate caps what leaves a server. Each port of a link has it.
var linkRate = Mechanism{
	Name:   "link_rate",
	Fields: []string{"Server.LinkRate"},
	keeps:  ordinary,
	atPort: func(p *port) bool { return p.stated.LinkRate != nil },
	setPort: func(p *port) {
		p.OutputRate = p.stated.LinkRate.Value
		if service := p.server().Service; len(service) == 1 && service[0].Rate == p.OutputRate {
			p.LineRate = p.OutputRate
		}
	},
}

// propagation is a constant delay after a server. The model holds it, as every method adds it alike.
var propagation = Mechanism{
	Name:    "propagation",
	Fields:  []string{"Server.Propagation"},
	Samples: []string{`ports: {$port: {propagation: 3us}}`},
	keeps:   ordinary,
	atPort:  func(p *port) bool { return p.stated.Propagation != nil },
}

// receiveLatency is added to the delay of each flow that ends after a port.
var receiveLatency = Mechanism{
	Name:    "receive_latency",
	Fields:  []string{"Node.ReceiveLatency"},
	Samples: []string{`nodes: {$to: {receive_latency: 7us}}`},
	keeps:   ordinary,
	atPort: func(p *port) bool {
		return slices.ContainsFunc(p.receivers(), func(node int) bool { return p.net.spec.Nodes[node].ReceiveLatency != nil })
	},
	setPort: func(p *port) {
		if p.stated.Port.To != schema.AnyNode {
			p.Receive = p.net.receiveParam(p.stated.Port.To)
			return
		}
		p.Receives = map[contract.PathOf]int32{}
		for _, h := range p.server().Hops {
			i := p.net.Hops[h].Flow
			for k, path := range p.net.spec.Flows[i].Paths {
				if p.net.Flows[i].Last[k] == h {
					receive := p.net.receiveParam(p.net.spec.EndOf(path))
					p.Receives[contract.PathOf{Flow: i, Path: k}] = receive
					p.Receive = p.net.Larger(p.Receive, receive)
				}
			}
		}
	},
}

// receivers are the nodes that get what a port sends.
func (p *port) receivers() []int {
	if bus := p.net.spec.BusOf(int(p.index)); bus != nil {
		return bus.Nodes
	}
	if p.stated.Port == nil {
		return nil
	}
	return []int{p.stated.Port.To}
}

func (n *network) receiveParam(node int) int32 {
	receiver := &n.spec.Nodes[node]
	return n.setting("receive_latency", receiver.Name, receiver.ReceiveLatency, 0)
}
