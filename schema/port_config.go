package schema

// A PortConfig is what a port's deployed config states, besides its queues and gates.
type PortConfig struct {
	// Device is the interface's name, or empty if neither file tells it.
	Device string
	// LowestFirst says that the device serves class 0 first, which thus has the highest queue.
	LowestFirst bool
	// Faults are where the config is at odds with itself, its link or its traffic.
	Faults []ConfigFault
	// Credits are the limits that it sets to the credit of its shapers.
	Credits []CreditLimits
}

// A ConfigFault is something wrong with a deployed config.
type ConfigFault struct {
	Problem
	// Subject tells it from the port's other faults. It is not to be shown if Digest is set.
	Subject string
	// Replacement, unless empty, mends it if it is written in Span.
	Replacement string
}

// CreditLimits are the hicredit and the locredit of the queue with this Priority.
type CreditLimits struct {
	Priority  int
	High, Low CreditLimit
}

// A CreditLimit is one end of the range that a config leaves to a shaper's credit.
type CreditLimit struct {
	Bytes int64
	Span  Span
	// Writable says that another number can be written in Span.
	Writable bool
}
