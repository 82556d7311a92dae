package refusals

import (
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A queueAt is a queue's number at a server.
type queueAt struct{ server, queue int }

// A stretch is the queues that a flow has crossed since its source or its last
// regulator. Equal stretches are the same pointer, and the empty one is nil.
type stretch struct {
	before *stretch
	queueAt
}

// A regulator shapes all flows that come from one queue upstream or, at their
// source, that join the same queue of one node.
type regulator struct {
	queueAt
	// node is where it stands, or a server in a spec of those. Only sources need it.
	node int
}

// A regulatedHop is a flow at a server with a regulator.
type regulatedHop struct {
	flow, server int
	way          *stretch
}

// latencies are the longest and the least wait at a server, in seconds.
type latencies struct{ longest, least float64 }

type regulatorCheck struct {
	network *resolved.Network
	report  *source.Report

	regulated map[queueAt]*resolved.Queue
	// latencies and reorders are by server.
	latencies []latencies
	reorders  []bool

	stretches map[stretch]*stretch
	// first holds the first hop that met each regulator.
	first map[regulator]regulatedHop
	// reordering holds a server at which the flows of a regulator can overtake each other.
	reordering map[regulator]int
}

// Regulators requires that what lies before each regulator is one FIFO
// system. Otherwise its delay can grow without limit (Thomas and Le Boudec, 2023).
func Regulators(network *resolved.Network, report *source.Report) {
	regulated := regulatedQueues(network)
	if len(regulated) == 0 {
		return
	}
	c := regulatorCheck{
		network:    network,
		report:     report,
		regulated:  regulated,
		latencies:  make([]latencies, len(network.Servers)),
		reorders:   make([]bool, len(network.Servers)),
		stretches:  map[stretch]*stretch{},
		first:      map[regulator]regulatedHop{},
		reordering: map[regulator]int{},
	}
	for j := range network.Servers {
		server := &network.Servers[j]
		c.latencies[j] = latencies{longest: server.Latency(0).Value, least: server.MinLatency().Value}
		c.reorders[j] = server.Reorders()
	}
	for i := range network.Flows {
		c.followFlow(i)
	}
}

func regulatedQueues(network *resolved.Network) map[queueAt]*resolved.Queue {
	regulated := map[queueAt]*resolved.Queue{}
	for j := range network.Servers {
		for q := range network.Servers[j].BusyQueues() {
			if q.Regulated() {
				regulated[queueAt{j, q.Number}] = q
			}
		}
	}
	return regulated
}

func (c *regulatorCheck) followFlow(i int) {
	flow := &c.network.Flows[i]
	var before map[int][]int
	if flow.Replicated {
		before = resolved.Predecessors(flow.Paths, func(j int) *resolved.Port { return c.network.Servers[j].Port })
	}
	for _, path := range flow.Paths {
		c.followPath(i, path, before)
	}
}

func (c *regulatorCheck) followPath(i int, path resolved.Path, before map[int][]int) {
	var way *stretch
	merged := false
	for _, j := range path.Servers {
		here := queueAt{j, c.network.QueueOf(i, j)}
		merged = merged || len(before[j]) > 1
		if c.regulated[here] != nil {
			hop := regulatedHop{i, j, way}
			if merged {
				c.refuse(hop, "its replicas have met before, and their frames can be out of order", "remove ats from this queue, or from the flow's way after its replicas meet")
			} else {
				c.meet(hop)
			}
			way = nil
		}
		way = c.extend(way, here)
	}
}

func (c *regulatorCheck) extend(way *stretch, by queueAt) *stretch {
	longer := stretch{way, by}
	if c.stretches[longer] == nil {
		c.stretches[longer] = new(longer)
	}
	return c.stretches[longer]
}

// meet holds a hop against the first one that met its regulator.
func (c *regulatorCheck) meet(hop regulatedHop) {
	for way := hop.way; way != nil; way = way.before {
		if c.network.Servers[way.server].Scheduler == resolved.Arbitrary {
			c.refuse(hop, fmt.Sprintf("frames may overtake each other on its way there, as %s is arbitrary", c.serverName(way.server)), "state that server's scheduler")
			return
		}
	}
	at := c.regulatorOf(hop)
	if j, atSource := c.sourceOf(hop); atSource && c.reorders[j] {
		c.reordering[at] = j
	}
	reorderer, reorders := c.reordering[at]
	first, met := c.first[at]
	switch {
	case !met:
		c.first[at] = hop
	case first.way != hop.way:
		c.refuse(hop, c.mayOvertake(first),
			fmt.Sprintf("the regulator's delay can then grow without limit; give queue %d of %s ats too", at.queue, c.serverName(at.server)))
	case c.latencies[first.server] != c.latencies[hop.server]:
		c.refuse(hop, c.mayOvertake(first),
			fmt.Sprintf("give %s and %s the same latency and min_latency", c.serverName(first.server), c.serverName(hop.server)))
	case reorders && first.flow != hop.flow:
		name := c.serverName(reorderer)
		c.refuse(hop, fmt.Sprintf("%s, as %s reorders", c.mayOvertake(first), name),
			fmt.Sprintf("flows that start there can overtake each other; write reorders: false on %s if they cannot, or give them different queues, or remove ats", name))
	}
}

func (c *regulatorCheck) regulatorOf(hop regulatedHop) regulator {
	if hop.way != nil {
		return regulator{queueAt: hop.way.queueAt}
	}
	atSource := regulator{queueAt{resolved.FromSource, c.network.QueueOf(hop.flow, hop.server)}, hop.server}
	if port := c.network.Servers[hop.server].Port; port != nil {
		atSource.node = port.From
	}
	return atSource
}

// sourceOf gives the server at which a hop's flow starts, unless a regulator lies
// between. Only there do flows of one stretch not come by one link, in order.
func (c *regulatorCheck) sourceOf(hop regulatedHop) (server int, ok bool) {
	way := hop.way
	if way == nil {
		return hop.server, true
	}
	for way.before != nil {
		way = way.before
	}
	return way.server, c.regulated[way.queueAt] == nil
}

func (c *regulatorCheck) mayOvertake(other regulatedHop) string {
	return fmt.Sprintf("it shares the regulator with %s, and their frames may overtake each other on the way there", wording.Quote(c.network.Flows[other.flow].Key))
}

func (c *regulatorCheck) serverName(j int) string { return wording.Quote(c.network.Servers[j].Name) }

func (c *regulatorCheck) refuse(hop regulatedHop, reason, help string) {
	q := c.regulated[queueAt{hop.server, c.network.QueueOf(hop.flow, hop.server)}]
	flow := wording.Quote(c.network.Flows[hop.flow].Key)
	c.report.Add(q.KeySpan("ats"), fmt.Sprintf("ats gives flow %s no bound at %s: %s", flow, c.serverName(hop.server), reason), help)
}
