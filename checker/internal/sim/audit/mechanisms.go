package audit

import "nclint/schema"

// mechanisms lists all that the audit holds a trace against, in the order of
// their checks. A check may rely on those before it: a regulator marks the
// frames that it held before latencies are looked at, and gates and credit note
// when each frame was ready before priorities are.
var mechanisms = []mechanism{
	clocks,
	frameSizes,
	pacing,
	sources,
	backgroundTraffic,
	frameReplication,
	flowMetering,
	asynchronousShaping,
	cutThrough,
	latencies,
	arbitraryOrder,
	gateSchedules,
	cyclicQueuing,
	creditShaping,
	holdAndRelease,
	framePreemption,
	strictPriority,
	roundRobin,
	busTurns,
}

// plainFields are the fields of the schema by which a trace is read, and its paths and wires are checked.
var plainFields = []string{
	"Network.Servers", "Network.Flows", "Network.Nodes", "Network.Links", "Network.Queues",
	"Server.Service", "Server.Scheduler", "Server.LinkRate", "Server.Propagation", "Server.Port",
	"RateLatency.Rate", "Port.Link", "Port.From", "Port.To", "Link.Between", "Node.ReceiveLatency",
	"Queue.Server", "Queue.Priority", "Flow.Paths", "Path.Servers",
}

// A mechanism states what one part of a spec allows. It leaves nil the checks that it does not need.
type mechanism struct {
	// fields are those of the schema that it checks. A spec that sets a field which none checks is refused.
	fields []string
	// checkSpec refuses values whose meaning it cannot vouch for.
	checkSpec func(*schema.Network) error
	// checkTrace is for the whole trace. Then, port by port, checkQueue is for each queue and checkPort for them all.
	checkTrace func(*audit) error
	checkQueue func(*port, *queue) error
	checkPort  func(*port) error
}
