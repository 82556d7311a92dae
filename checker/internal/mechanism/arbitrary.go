package mechanism

import (
	"nclint/checker/internal/contract"
	"nclint/schema"
)

// arbitrary sends whenever anything waits, in any order. So it has no queues.
var arbitrary = Mechanism{
	Name:    "the scheduler arbitrary",
	Fields:  []string{"Server.Scheduler"},
	Samples: []string{`ports: {$port: {scheduler: arbitrary}}`},
	keeps: contract.Served | contract.OrdinaryNode | contract.OrdinaryLink |
		contract.NeverIdles | contract.HopByHop,
	needs:     contract.Served | contract.JoinsAtOnce,
	scheduler: schema.Arbitrary,
}
