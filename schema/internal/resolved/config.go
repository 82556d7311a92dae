package resolved

import (
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/source"
)

// A Config is a port's deployed config, and what its check has found.
type Config struct {
	Deployed *deployed.Port
	// Device is the interface's name, or empty if neither file tells it.
	Device      string
	LowestFirst bool
	Faults      []ConfigFault
	Credits     []CreditLimits
}

// A ConfigFault is something wrong with a deployed config.
type ConfigFault struct {
	source.Problem
	// Subject tells it from the port's other faults.
	Subject string
	// Replacement, unless empty, mends it if it is written in Span.
	Replacement string
}

// CreditLimits are the hicredit and the locredit of a queue.
type CreditLimits struct {
	Queue     int
	High, Low deployed.Number
}
