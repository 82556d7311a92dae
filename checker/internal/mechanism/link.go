package mechanism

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
		return p.stated.Port != nil && p.net.spec.Nodes[p.stated.Port.To].ReceiveLatency != nil
	},
	setPort: func(p *port) {
		receiver := &p.net.spec.Nodes[p.stated.Port.To]
		p.Receive = p.net.setting("receive_latency", receiver.Name, receiver.ReceiveLatency, 0)
	},
}
