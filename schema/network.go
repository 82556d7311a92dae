package schema

import "nclint/schema/internal/document"

// A Network is a validated spec. It holds what the spec states, in the spec's
// order and each value with its place in the source; whatever follows from
// those values, such as the rate of a periodic flow, is left to the checker.
//
// An optional quantity is nil where the spec does not state it.
type Network struct {
	Name string
	// Span is the start of the spec, for findings about the whole network.
	Span Span

	// Servers are stated one by one or, in a spec of nodes and links, are the
	// directions of links that carry traffic.
	Servers []Server
	Flows   []Flow
	Groups  []Group
	// Deadlines are in order of flow.
	Deadlines []Deadline
	// Nodes and Links are empty in a spec of servers.
	Nodes []Node
	Links []Link
	// StaticRouting says that routes are set flow by flow, and so may use every link of a loop.
	StaticRouting bool

	// Queues are those with traffic at each server that has Gates, a Background
	// or settings for a queue. They are in order of server, and then from the top.
	Queues []Queue

	// Precision is the most by which two clocks differ. It is nil without a clock.
	Precision *Quantity
	// Overhead is added to every frame.
	Overhead *Quantity
	// MinFrame is the size to which shorter frames are padded, before the
	// Overhead is added. Where it is Ethernet's default, it has the Overhead's Span.
	MinFrame *Quantity
	// MaxFrame is the longest frame that the links carry, if the spec says so.
	MaxFrame *Quantity
	// Cuts are arcs that the forest must not keep.
	Cuts []Arc

	Ignores []Ignore
	// Unmodelled names what the file states, could change a bound, and is
	// not in this Network.
	Unmodelled []Problem
	// Ambiguous names the numbers in tables that may have been misread.
	Ambiguous []Problem
	// Unused names what the file states, and changes no bound.
	Unused []UnusedSetting
	// Foreign is set if the file is in another tool's format.
	Foreign bool
	// Sources holds the decoded text of every file that was read, by Span.File.
	Sources map[string]string

	// origin is nil unless Parse made the network.
	origin *origin
	// trial is the tree of a network that an Editor made, if it has a budget for failures.
	trial *document.Document
}

// A Server queues and forwards the flows that cross it.
type Server struct {
	Name string
	// Span is the server's name or, for a port, its link.
	Span Span
	// Service is a strict service curve: the maximum of at least one piece.
	Service   []RateLatency
	Scheduler Scheduler
	Buffer    *Quantity
	// LinkRate is the most that can leave the server.
	LinkRate *Quantity
	// Propagation is a constant delay after the server.
	Propagation *Quantity
	// MinLatency is the least of the latency, and Reorders says that within it
	// frames from different links may overtake. Both need one piece of Service.
	MinLatency *Quantity
	Reorders   bool
	// CutThrough is how much of a frame must have come before its latency can
	// begin. Without it, that is the whole frame. It needs one piece of Service too.
	CutThrough *Quantity

	// These need the Scheduler Priority. PriorityMap gives the queue of each
	// priority that has another than its own.
	PriorityMap map[int]int
	Background  *Background
	Gates       *Gates
	// MinFragment is the shortest fragment under preemption, if not 64 bytes.
	MinFragment *Quantity

	// Config is nil unless its queues and gates are read from what is deployed.
	Config *PortConfig

	// Port is nil in a spec of servers.
	Port *Port
}

// RateLatency is the service curve Rate·(t − Latency)₊. Latency is optional.
type RateLatency struct {
	Rate, Latency *Quantity
}

// A Scheduler is what is known of the order in which a server sends.
type Scheduler string

// The schedulers.
const (
	Arbitrary Scheduler = "arbitrary"
	FIFO      Scheduler = "fifo"
	// Priority is strict between queues, and FIFO within each.
	Priority Scheduler = "priority"
)

// A Port is one direction of a link. From and To index Network.Nodes, and
// Link indexes Network.Links. On a Bus, To is AnyNode: see Network.NodesOf.
type Port struct {
	Link, From, To int
}

// A Node is a station or a switch. What it sets for its ports is in those Servers.
type Node struct {
	Name string
	Span Span
	// ReceiveLatency is added to the delay of each flow that ends here.
	ReceiveLatency *Quantity
	// Forwards says whether routes may pass through. It is nil if not stated.
	Forwards *bool
	// Memory is shared by all the ports that it sends on.
	Memory *Quantity
}

// A Link joins two nodes, given as indexes into Network.Nodes, in full duplex.
// Or else it is a Bus, and Between has the first two of its nodes. Buses come last.
type Link struct {
	Between [2]int
	Span    Span
	// Blocked keeps it out of use, until another link fails and cuts the network in two.
	Blocked bool
	Bus     *Bus
}

// LinkName names a link by its ends, as in sw1<->sw2, and a bus by its name.
func (n *Network) LinkName(link int) string {
	if bus := n.Links[link].Bus; bus != nil {
		return bus.Name
	}
	ends := n.Links[link].Between
	return n.Nodes[ends[0]].Name + "<->" + n.Nodes[ends[1]].Name
}

// A Flow is traffic along one path, or several for multicast. It has either
// an Arrival curve or a Period.
type Flow struct {
	Name string
	// Span is the flow's name.
	Span  Span
	Paths []Path
	// Replicated says that Paths carry copies. Where they meet, only the first
	// copy of each frame goes on: see Predecessors. In a spec of servers they
	// have one destination, whatever their names for it.
	Replicated bool
	// Via and Avoid index the Network.Nodes that each Computed path must, and must not, cross.
	Via, Avoid []int
	// Prefer indexes those that settle a tie between routes in the intact network.
	Prefer []int

	// Arrival is the minimum of its token buckets.
	Arrival []TokenBucket

	// A periodic flow sends Packets frames of at most MaxPacket every Period,
	// up to Jitter late.
	Period, Jitter *Quantity
	Packets        int
	// Paced is how far apart the source hands those frames to its port. The
	// delay of each counts from the first. Packets times Paced fits the Period.
	Paced *Quantity
	// Offset is when, on the shared clock, it sends first.
	Offset *Quantity

	// MaxPacket and MinPacket leave out Network.Overhead.
	MaxPacket, MinPacket *Quantity

	// Priority is higher for a flow that goes first.
	Priority int
	// PrioritySpan is zero unless another integer can be written there.
	PrioritySpan Span
	// PriorityAt takes its place at some of Network.Servers.
	PriorityAt map[int]int

	// Policers are at most one for each node. The bounds are for a network in which they drop nothing.
	Policers []Policer
	// StreamHandle is the number by which a device's config knows the flow, if the spec states one.
	StreamHandle *int

	Budget Budget
}

// A Policer drops the frames of a flow that exceed a token bucket as they come to a node.
// It counts all copies, with their padding and without Network.Overhead.
type Policer struct {
	// Node indexes Network.Nodes. The flow may come to it only on a detour, or never.
	Node        int
	Rate, Burst *Quantity
	Span        Span
	// Deployed says that a port's config states it.
	Deployed bool
}

// TokenBucket is the arrival curve Burst + Rate·t.
type TokenBucket struct {
	Rate, Burst *Quantity
}

// A Path is the way to one destination.
type Path struct {
	// Servers index Network.Servers. There is at least one, and none repeats.
	Servers []int
	// Destination is the last node or, in a spec of servers, the last server.
	// In a foreign file it is the name of the target, if that has one.
	Destination string
	Span        Span
	// Computed is set if the spec gives only the two ends.
	Computed bool
}

// A Budget is the most that a flow or a group may suffer. A group has only a Backlog.
type Budget struct {
	Backlog, Delay, Jitter *Quantity
	// ArriveBy is when a flow's frames must have reached every destination. It
	// counts, as the flow's Offset does, from the start of the period in which they are sent.
	ArriveBy *Quantity
	// Failures is 1 if a flow must arrive, and keep its budgets, after any one link has failed.
	Failures     int
	FailuresSpan Span
}

// A Deadline is a delay budget for one destination of a flow. The flow's
// Budget.Delay holds there too.
type Deadline struct {
	// Flow indexes Network.Flows, and Destination is that of one or more of its Paths.
	Flow        int
	Destination string
	Delay       *Quantity
}

// A Group is a set of flows at one server, which all of them cross.
type Group struct {
	Name string
	Span Span
	// At indexes Network.Servers, and Flows index Network.Flows.
	At     int
	Flows  []int
	Budget Budget
}

// An Arc is two servers, as indexes into Network.Servers, that some flow
// crosses in a row.
type Arc struct {
	From, To int
}

// An Entry identifies one part of a spec by its kind and its index in the
// Network's list of that kind. The zero Entry is the whole network.
type Entry struct {
	Kind  EntryKind
	Index int
}

// An EntryKind says which list of a Network an Entry is in.
type EntryKind string

// The kinds of Entry.
const (
	WholeNetwork EntryKind = ""
	ServerEntry  EntryKind = "server"
	FlowEntry    EntryKind = "flow"
	GroupEntry   EntryKind = "group"
	NodeEntry    EntryKind = "node"
	LinkEntry    EntryKind = "link"
	// QueueEntry only names bounds. An ignore of a queue is one of its server.
	QueueEntry EntryKind = "queue"
)

// An Ignore silences one rule for some entries. There are several where one
// comment serves entries that a comprehension or an alias repeats. The ports
// of a node or a link are listed with it.
type Ignore struct {
	Rule, Reason string
	// Span is the comment, or the item of an ignore field.
	Span    Span
	Entries []Entry
}
