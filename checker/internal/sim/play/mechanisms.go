package play

import "nclint/schema"

// mechanisms lists all that a network can have beyond strict priority. They
// equip it in this order, so a queue asks for credit before it asks its gate,
// and the background has its queue before rounds are formed.
var mechanisms = []mechanism{
	arbitraryOrder,
	creditShaping,
	gateSchedules,
	cyclicQueuing,
	asynchronousShaping,
	backgroundTraffic,
	roundRobin,
	framePreemption,
	holdAndRelease,
	frameReplication,
	cutThrough,
	busTurns,
	flowMetering,
}

// plainFields are the fields of the schema that are played without any mechanism.
var plainFields = []string{
	"Network.Servers", "Network.Flows", "Network.Nodes", "Network.Links", "Network.Queues",
	"Network.Precision", "Network.Overhead", "Network.MinFrame",
	"Server.Service", "Server.Scheduler", "Server.LinkRate", "Server.Propagation",
	"Server.MinLatency", "Server.Reorders", "Server.PriorityMap", "Server.Port",
	"RateLatency.Rate", "RateLatency.Latency", "Port.Link", "Port.From", "Port.To", "Link.Between",
	"Node.ReceiveLatency", "Queue.Server", "Queue.Priority",
	"Flow.Paths", "Flow.Arrival", "Flow.Period", "Flow.Jitter", "Flow.Packets", "Flow.Paced", "Flow.Offset",
	"Flow.MaxPacket", "Flow.MinPacket", "Flow.Priority", "Flow.PriorityAt",
	"Path.Servers", "TokenBucket.Rate", "TokenBucket.Burst",
}

// A mechanism equips the parts of a network that state it, with values of the
// interfaces below. It leaves nil the functions that it does not need.
type mechanism struct {
	// fields are those of the schema that it plays. A spec that sets a field which none plays is refused.
	fields []string
	// refuse says why its settings at a server cannot be played, if so.
	refuse func(n *schema.Network, server int) *schema.Problem

	equipQueue func(*builder, *Queue)
	equipHop   func(*builder, *Hop)
	// equipFlow is called once the flow has all its hops, and equipPort once all flows have.
	equipFlow func(*builder, *Flow)
	equipPort func(*builder, *Port)
}

// A state is reset before each run: see Simulator.states and Flow.states.
type state interface {
	reset(Plan)
}

// A filter may drop a frame as it reaches a hop's node.
type filter interface {
	passes(v *Visit, now Ticks) bool
	// wouldDrop says that a frame would be dropped if it still came.
	wouldDrop(frame int32) bool
}

// A holder keeps a frame between a hop's latency and its queue.
type holder interface {
	holdUntil(v *Visit, latencyEnds Ticks) Ticks
}

// An intake says which queue takes a frame that comes for a given one.
type intake interface {
	queueAt(now Ticks) *Queue
}

// A condition can keep the first frame of a queue off a free wire.
type condition interface {
	// allowsAt gives the first time from now on at which a frame of some size may start.
	allowsAt(bits int64, now Ticks) Ticks
}

// An account is told of each change to a queue, just before it is made.
type account interface {
	joining(now Ticks)
	starting(visit int32, now Ticks)
	// interrupted is told that the frame's own bits stop at some time with some left,
	// resuming that they go on, and ended that the last is out. They are for preemptable queues.
	interrupted(visit int32, rest int64, at Ticks)
	resuming(visit int32, rest int64, at Ticks)
	ended(visit int32)
}

// An arbiter picks the frame to send when the turn comes to one of its queues,
// in place of their conditions. At least one of them has a frame.
type arbiter interface {
	// next gives the queue whose first frame is sent.
	next() *Queue
	// emptied is told if that was the queue's last frame.
	emptied()
}

// A transmitter runs a port's wire, in place of whole frames by strict priority.
type transmitter interface {
	// choose is called when a frame has joined, the wire has fallen free, or the port has asked to wake.
	choose(now Ticks)
	// began is told that some bits have gone on the wire.
	began(bits int64, now Ticks)
	// isDone says that a frame which leaves the wire has been sent in full.
	isDone(visit int32) bool
}
