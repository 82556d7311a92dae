package mechanism

// padding makes short frames longer. The model holds the sizes on the wire.
var padding = Mechanism{
	Name:    "min_frame",
	Fields:  []string{"Network.MinFrame"},
	Samples: []string{`min_frame: 300B`},
	keeps:   ordinary,
	atPort:  func(p *port) bool { return p.net.spec.MinFrame != nil },
}
