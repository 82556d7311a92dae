// The schema of an nclint spec. A CUE spec imports it as "nclint.dev/schema".
//
// nclint also reads these attributes:
//
//	@forms(a b?, c)  exactly one form is given: a with an optional b, or c; a|b is a, b or both
//	@quantity(size)  a number with a unit of size, time or rate
//	@expect("…")     what a message says that the value must be
//	@example("…")    what a message offers for a missing field
//	@noun("…")       what a message calls the value, if not its name
//	@names(a b)      for editors: its values, or keys, are files, rules, or names from these sections
package schema

// A real-time network: servers, or nodes and links, and the flows that cross them.
#Spec: {
	@forms(servers, nodes links|buses ports?)

	// The JSON Schema that an editor checks this file against.
	$schema?: string
	// The version of the spec format.
	version?: 1 @expect("1")
	// The name of the network in reports.
	name?: #Name
	// The scheduler of every server or node that names none. The default is arbitrary.
	scheduler?: #Scheduler
	// A size added to every frame, such as 20B for Ethernet's preamble and gap.
	overhead?: #Size
	// Shorter frames are padded to this size; 0 for none. With links and an overhead from 20B, the default is 84B less the overhead.
	min_frame?: #Size @example("64B")
	// The longest frame that the links carry, without the overhead. The default is 2000B.
	max_frame?: #Size @example("9018B")
	// With static, routes are set flow by flow, so they may use every link of a loop.
	routing?: "static" @expect("static")
	// The time that all nodes share.
	clock?: #Clock
	// The settings of single queues, by number. The nearest wins, queue by queue.
	queues?: #Queues
	// The gate schedule of 802.1Qbv.
	gates?: #Gates
	// Traffic that is not declared, and has no limit.
	background?: #Background
	// The queue of each priority that does not join the queue of its own number.
	priority_map?: #PriorityMap
	// The servers of the network, by name.
	servers?: {[string]: #Server} @example("{s1: {rate: 100Mbps}}")
	// The stations and switches, by name.
	nodes?: {[string]: #Node} @example("{plc: {}, sw1: {latency: 5us}}")
	// The full-duplex links. Each direction that carries traffic is a server named A->B.
	links?: [...#Link] @example("[{between: [plc, sw1], rate: 1Gbps}]")
	// The 10BASE-T1S segments with PLCA, by name. Each node that sends on one has a port, named A->BUS.
	buses?: {[string]: #Bus} @example("{lamps: {nodes: [zone, u1, u2], rate: 10Mbps}}")
	// The settings of single directions of links, by names such as sw1->arm.
	ports?: {[string]: #Port} @example("{sw1->arm: {buffer: 64KiB}}") @names(ports)
	// The traffic, by name. It may be left out where there are tables.
	flows?: {[string]: #Flow} @example("{f1: {path: [s1], rate: 1Mbps, burst: 1500B}}")
	// CSV files or .xlsx workbooks with more flows, one in each row. Paths are relative to the spec.
	tables?: [...#Table] @example("[streams.csv]") @names(files)
	// Defaults for flows, by name.
	classes?: {[string]: #Class} @example("{control: {period: 1ms, priority: 7}}")
	// Sets of flows at one server whose joint backlog matters, by name.
	groups?: {[string]: #Group}
	// Choices for the analysis.
	analysis?: #Analysis
	// Rules to silence for the whole network.
	ignore?: #Ignore
}

// A table of flows: the name of its file, or that and how to read it.
#Table: string | {
	// A CSV file or an .xlsx workbook. The path is relative to the spec.
	file!: string @example("streams.csv") @names(files)
	// The sheet of a workbook. The default is the one with a header.
	sheet?: #Name @example("Streams")
	// The mark before a fraction. With comma, 2.000 is two thousand.
	decimal?: "point" | "comma"
	// The field that each heading, less its unit, stands for; none marks a note.
	columns?: {[string]: string} @example("{Cycle time: period, Deadline: budget.delay, ASIL: none}")
}

// A queue and the service that it is guaranteed.
#Server: {
	@forms(rate latency? min_latency? reorders? cut_through?, service)

	// The rate at which the server is guaranteed to send.
	rate?: #Rate
	// The longest wait before the server starts to send.
	latency?: #Time
	// The least of that wait. The default is 0.
	min_latency?: #Time
	// True if, within that wait, frames from different links may overtake each other.
	reorders?: bool
	// Cut-through: how much of a frame, preamble included, must have come before that wait begins.
	cut_through?: #Size @example("64B")
	// A general service curve: the maximum of these pieces.
	service?: [#RateLatency, ...#RateLatency]
	// The memory that the server's backlog must fit.
	buffer?: #Size
	// The order in which the server sends.
	scheduler?: #Scheduler
	// The most that can leave the server. It is not below any service rate.
	link_rate?: #Rate
	// A constant delay after the server.
	propagation?: #Time
	// The settings of single queues, by number. The nearest wins, queue by queue.
	queues?: #Queues
	// The gate schedule of 802.1Qbv.
	gates?: #Gates
	// Traffic that is not declared, and has no limit.
	background?: #Background
	// The queue of each priority that does not join the queue of its own number.
	priority_map?: #PriorityMap
	// Under preemption, the shortest fragment: 64B (the default), 128B, 192B or 256B.
	min_fragment?: #Size
	// Rules to silence for this server.
	ignore?: #Ignore
}

// The service curve rate * (t - latency).
#RateLatency: {
	// The guaranteed rate.
	rate!: #Rate
	// The longest wait before that rate holds.
	latency?: #Time
} @noun("piece")

// A station or a switch. Its settings hold for each port that it sends on.
#Node: null | {
	// The longest wait before a port starts to send.
	latency?: #Time
	// The least of that wait. The default is 0.
	min_latency?: #Time
	// True if, within that wait, frames from different links may overtake each other.
	reorders?: bool
	// Cut-through: how much of a frame, preamble included, must have come before that wait begins.
	cut_through?: #Size @example("64B")
	// The memory that each port's backlog must fit.
	buffer?: #Size
	// The order in which each port sends.
	scheduler?: #Scheduler
	// The settings of single queues, by number. The nearest wins, queue by queue.
	queues?: #Queues
	// The gate schedule of 802.1Qbv.
	gates?: #Gates
	// Traffic that is not declared, and has no limit.
	background?: #Background
	// The queue of each priority that does not join the queue of its own number.
	priority_map?: #PriorityMap
	// Under preemption, the shortest fragment: 64B (the default), 128B, 192B or 256B.
	min_fragment?: #Size
	// The memory that the backlogs of all its ports, and the frames that are
	// still coming in, must fit together.
	memory?: #Size
	// Added to the delay of each flow that ends here.
	receive_latency?: #Time
	// False for an end station: no route crosses it. True says that it forwards frames.
	forwards?: bool
	// Rules to silence for this node and its ports.
	ignore?: #Ignore
}

// A full-duplex link.
#Link: {
	// The two nodes that the link joins.
	between!: [#Name, #Name] @example("[plc, sw1]") @names(nodes)
	// The rate of each direction.
	rate!: #Rate
	// The time that a bit spends on the wire.
	propagation?: #Time
	// True if RSTP or MRP keeps it out of use, until another link fails and cuts the network in two.
	blocked?: bool
	// Rules to silence for this link and its ports.
	ignore?: #Ignore
}

// A 10BASE-T1S segment with PLCA. After a beacon, each node in turn may send.
#Bus: {
	// The nodes, in the order of their turns.
	nodes!: [#Name, #Name, ...#Name] @example("[zone, u1, u2]") @names(nodes)
	// The rate that they share.
	rate!: #Rate
	// How long a turn lasts in which nothing is sent. The default is 32bit.
	opportunity?: #Size @example("32bit")
	// How many more frames than one a node may send in a turn. The default is 0.
	burst?: int & >=0 & <=255 @expect("a whole number of frames from 0 to 255")
	// With burst: how long a node keeps the bus for a further frame. The default is 128bit.
	burst_timer?: #Size @example("128bit")
	// The turns between two beacons, if there are more than nodes.
	node_count?: int & >=2 & <=255 @expect("a whole number from 2 to 255")
	// The time that a bit takes from end to end.
	propagation?: #Time
	// Rules to silence for this bus and its ports.
	ignore?: #Ignore
}

// One direction of a link. What it states wins over its node and its link.
#Port: {
	// The rate of this direction.
	rate?: #Rate
	// The time that a bit spends on the wire.
	propagation?: #Time
	// The longest wait before the port starts to send.
	latency?: #Time
	// The least of that wait. The default is 0.
	min_latency?: #Time
	// True if, within that wait, frames from different links may overtake each other.
	reorders?: bool
	// Cut-through: how much of a frame, preamble included, must have come before that wait begins.
	cut_through?: #Size @example("64B")
	// The memory that the port's backlog must fit.
	buffer?: #Size
	// The order in which the port sends.
	scheduler?: #Scheduler
	// The settings of single queues, by number. The nearest wins, queue by queue.
	queues?: #Queues
	// The gate schedule of 802.1Qbv.
	gates?: #Gates
	// Traffic that is not declared, and has no limit.
	background?: #Background
	// The queue of each priority that does not join the queue of its own number.
	priority_map?: #PriorityMap
	// Under preemption, the shortest fragment: 64B (the default), 128B, 192B or 256B.
	min_fragment?: #Size
	// A script of tc commands or a YANG instance, from which its queues and gates are read.
	config?: string @example("sw1.sh") @names(files)
	// The interface, where that file has several.
	device?: #Name @example("eth2")
	// Which of that file's classes the device serves first. The default is highest.
	first?: "highest" | "lowest"
	// Rules to silence for this port.
	ignore?: #Ignore
}

// Queues by their numbers. The higher goes first.
#Queues: {[string]: #Queue} @example("{6: {idle_slope: 30Mbps}}")

// One queue of a port whose scheduler is priority.
#Queue: {
	// Credit-based shaper, 802.1Qav: the rate at which credit grows.
	idle_slope?: #Rate
	// Asynchronous traffic shaper, 802.1Qcr: each flow is first shaped back to its declared curve.
	ats?: bool
	// Deficit round robin among adjacent queues that all have a quantum.
	quantum?: #Size
	// Weighted round robin, in frames, among adjacent queues that all have a weight.
	weight?: int & >=1 & <=1000000 @expect("a whole number from 1 to 1000000")
	// Cyclic queuing and forwarding, 802.1Qch: the length of a slot. It needs a clock.
	cqf?: #Time
	// Frame preemption, 802.1Qbu. Queues without it are express.
	preemptable?: bool
	// The memory that this queue's backlog must fit.
	buffer?: #Size
}

// A gate schedule, or none in place of one from further up.
#Gates: "none" | {
	// When a cycle starts on the shared clock. The default is 0.
	offset?: #Time
	// For a device that starts no frame this long before a gate closes.
	guard_band?: #Time
	// How long before an entry with hold the device stops preemptable frames.
	// The default is the time of the longest piece that cannot be cut, 143B.
	hold_advance?: #Time
	// The cycle is the sum of these.
	entries!: [#GateEntry, ...#GateEntry] @example("[{open: [7], for: 100us}, {open: [0, 1], for: 900us}]")
} @noun("gate schedule")

// A time in which no gate changes.
#GateEntry: {
	// The queues whose gates are open. All others are closed.
	open!: [...#Priority] @example("[7]")
	// How long that lasts.
	"for"!: #Time
	// Keeps preemptable frames off the wire for the whole entry: Set-And-Hold-MAC, or H in tc.
	hold?: bool
} @noun("gate entry")

// Undeclared traffic, or none in place of that from further up.
#Background: "none" | {
	// Its largest frame, without the network's overhead.
	max_packet!: #Size
	// Its priority. The default is 0.
	priority?: #Priority
}

// Queues by priority.
#PriorityMap: {[string]: #Priority} @example("{0: 1, 1: 0}")

// The time that all nodes share.
#Clock: {
	// The most by which the clocks of two nodes differ.
	precision!: #Time
}

// Traffic along one path, or several for multicast.
#Flow: {
	@forms(path, paths, replicas, from to)
	@forms(rate burst, period jitter? packets? paced? offset?, arrival)

	// The servers that the flow crosses or, with links, the nodes from source to destination.
	path?: #Path
	// The paths of a multicast flow. With links, they all start at the same node.
	paths?: [#Path, ...#Path]
	// Paths from one source that each carry a copy, 802.1CB. Copies are dropped where they meet.
	replicas?: [#Path, #Path, ...#Path]
	// The source node. The flow takes the route of fewest links, which must be unique.
	from?: #Name @example("plc") @names(nodes)
	// The destination node, or a list of them for multicast.
	to?: #Name | [#Name, ...#Name] @expect("a name or a list of names") @example("arm") @names(nodes)
	// With from and to: nodes that the route must cross.
	via?: #Name | [#Name, ...#Name] @expect("a name or a list of names") @example("sw2") @names(nodes)
	// With from and to: nodes that the route must not cross.
	avoid?: #Name | [#Name, ...#Name] @expect("a name or a list of names") @example("sw3") @names(nodes)
	// With from and to: nodes that settle a tie between routes. Unlike via, they do not bind after a failure.
	prefer?: #Name | [#Name, ...#Name] @expect("a name or a list of names") @example("sw2") @names(nodes)
	// The entry of classes whose fields are this flow's defaults.
	class?: #Name @example("control") @names(classes)
	// The long-term rate.
	rate?: #Rate
	// The most that the flow sends at once, beyond its rate.
	burst?: #Size
	// The time between two sendings. It is above zero, and needs max_packet.
	period?: #Time
	// The most by which a sending is late.
	jitter?: #Time
	// With a clock: when, within its period, the flow sends.
	offset?: #Time
	// The number of frames in each period. The default is 1.
	packets?: int & >=1 & <=1000000000 @expect("a whole number from 1 to 1000000000")
	// With packets: the source hands a period's frames to its port this far apart. Their delays count from the first.
	paced?: #Time
	// A general arrival curve: the minimum of these token buckets.
	arrival?: [#TokenBucket, ...#TokenBucket]
	// The largest frame, without the network's overhead; 0 for a fluid.
	max_packet?: #Size
	// The smallest frame, without the network's overhead.
	min_packet?: #Size
	// Under a priority scheduler, higher goes first. The default is 0.
	priority?: #Priority
	// Another priority at some ports, by their names.
	priority_at?: {[string]: #Priority} @example("{sw1->arm: 5}") @names(ports servers)
	// Meters, 802.1Qci, by the node at which they drop the frames that exceed them.
	policers?: {[string]: #Policer} @example("{sw1: {rate: 8Mbps, burst: 1200B}}") @names(nodes)
	// The number by which the stream filters of a YANG config know the flow.
	stream_handle?: int & >=0 & <=4294967295 @expect("a whole number from 0 to 4294967295")
	// The most that the flow may suffer.
	budget?: #Budget
	// Rules to silence for this flow.
	ignore?: #Ignore
}

// Defaults for the flows that name it. What a flow states itself wins.
#Class: {
	// The servers that the flow crosses or, with links, the nodes from source to destination.
	path?: #Path
	// The paths of a multicast flow. With links, they all start at the same node.
	paths?: [#Path, ...#Path]
	// Paths from one source that each carry a copy, 802.1CB. Copies are dropped where they meet.
	replicas?: [#Path, #Path, ...#Path]
	// The source node. The flow takes the route of fewest links, which must be unique.
	from?: #Name @example("plc") @names(nodes)
	// The destination node, or a list of them for multicast.
	to?: #Name | [#Name, ...#Name] @expect("a name or a list of names") @example("arm") @names(nodes)
	// With from and to: nodes that the route must cross.
	via?: #Name | [#Name, ...#Name] @expect("a name or a list of names") @example("sw2") @names(nodes)
	// With from and to: nodes that the route must not cross.
	avoid?: #Name | [#Name, ...#Name] @expect("a name or a list of names") @example("sw3") @names(nodes)
	// With from and to: nodes that settle a tie between routes. Unlike via, they do not bind after a failure.
	prefer?: #Name | [#Name, ...#Name] @expect("a name or a list of names") @example("sw2") @names(nodes)
	// The long-term rate.
	rate?: #Rate
	// The most that the flow sends at once, beyond its rate.
	burst?: #Size
	// The time between two sendings. It is above zero, and needs max_packet.
	period?: #Time
	// The most by which a sending is late.
	jitter?: #Time
	// With a clock: when, within its period, the flow sends.
	offset?: #Time
	// The number of frames in each period. The default is 1.
	packets?: int & >=1 & <=1000000000 @expect("a whole number from 1 to 1000000000")
	// With packets: the source hands a period's frames to its port this far apart. Their delays count from the first.
	paced?: #Time
	// A general arrival curve: the minimum of these token buckets.
	arrival?: [#TokenBucket, ...#TokenBucket]
	// The largest frame, without the network's overhead; 0 for a fluid.
	max_packet?: #Size
	// The smallest frame, without the network's overhead.
	min_packet?: #Size
	// Under a priority scheduler, higher goes first. The default is 0.
	priority?: #Priority
	// Another priority at some ports, by their names.
	priority_at?: {[string]: #Priority} @example("{sw1->arm: 5}") @names(ports servers)
	// Meters, 802.1Qci, by the node at which they drop the frames that exceed them.
	policers?: {[string]: #Policer} @example("{sw1: {rate: 8Mbps, burst: 1200B}}") @names(nodes)
	// The number by which the stream filters of a YANG config know the flow.
	stream_handle?: int & >=0 & <=4294967295 @expect("a whole number from 0 to 4294967295")
	// The most that each flow may suffer. A flow's own budget adds to it, field by field.
	budget?: #Budget
	// Rules to silence for each flow, besides its own.
	ignore?: #Ignore
}

// The arrival curve burst + rate * t.
#TokenBucket: {
	// The long-term rate.
	rate!: #Rate
	// The most that is sent at once, beyond the rate.
	burst!: #Size
} @noun("token bucket")

// A meter that counts a flow's frames as they arrive, without the overhead.
#Policer: {
	// The rate at which its bucket refills.
	rate!: #Rate
	// The size of its bucket.
	burst!: #Size
}

// The most that a flow may suffer.
#Budget: {
	// With an offset: the time by which its frames must have arrived, from the start of the period in which they are sent.
	arrive_by?: #Time @example("250us")
	// The most of the flow that may be queued at any one server.
	backlog?: #Size
	// The longest that the flow may take to any destination.
	delay?: #Time
	// The longest that it may take to single destinations, by their names.
	delay_to?: {[string]: #Time} @example("{arm: 500us}") @names(nodes servers)
	// With 1, its budgets must hold after any one link has failed.
	failures?: 0 | 1 @expect("0 or 1")
	// The most by which two of its delays to one destination may differ.
	jitter?: #Time
}

// A set of flows at one server.
#Group: {
	// The server, or a port such as sw1->arm.
	at!: #Name @example("s1") @names(ports servers)
	// The flows, which all cross that server.
	flows!: [#Name, ...#Name] @example("[f1, f2]") @names(flows)
	// The most that the group may suffer.
	budget?: {
		// The most of these flows together that may be queued at the server.
		backlog?: #Size
	}
	// Rules to silence for this group.
	ignore?: #Ignore
}

// Choices for the analysis.
#Analysis: {
	// Arcs to cut, each [from, to]. More are cut to leave a forest, and in a very large network.
	cuts?: [...[#Name, #Name]] @names(ports servers)
}

// Names in the order of travel.
#Path: [#Name, ...#Name] @example("[s1, s2]") @names(nodes servers)

// Each item is a rule, or several joined by commas, and then the reason.
#Ignore: [...string] @names(rules)

// A name. What YAML takes for a number or a boolean counts as it is written.
#Name: string | number | bool @expect("a name")

// A priority, or the number of a queue. The higher goes first.
#Priority: int & >=-1000000000 & <=1000000000 @expect("a whole number from -1000000000 to 1000000000")

// What is known of the order of sending. Priority is strict.
#Scheduler: "arbitrary" | "fifo" | "priority"

// A size, such as 1500B, 64KiB or 12kbit.
#Size: 0 | 0.0 | =~"^(\(_zero)|\(_number)\(_size))$" @quantity(size)

// A time, such as 16us or 2ms.
#Time: 0 | 0.0 | =~"^(\(_zero)|\(_number)[mMuUµμnN]?[sS])$" @quantity(time)

// A rate, such as 100Mbps or 12MB/s.
#Rate: 0 | 0.0 | =~"^(\(_zero)|\(_number)(\(_size)/s|\(_prefix)[bB]ps))$" @quantity(rate)

_zero:   "[+]?(0+[.]?0*|[.]0+)([eE][+-]?[0-9]+)?"
_number: "[+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?[ \u00a0\u202f\u2009]*"
_prefix: "([kKmMgGtT]|[KMGT]i)?"
_size:   "(([kKMGT]|[KMGT]i)?b|\(_prefix)(B|bits?|[bB]ytes?))"
