package schema

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
)

// A stretch is the queues that a flow has crossed since its source or its last
// regulator. Equal stretches are the same pointer, and the empty one is nil.
type stretch struct {
	before        *stretch
	server, queue int
}

// A regulator shapes all flows that come from one queue upstream or, at their
// source, that join the same queue of one node.
type regulator struct {
	server, queue int
	// node is where it stands, or a server in a spec of those. Only sources need it.
	node int
}

// A regulated hop is a flow at a server with a regulator.
type regulatedHop struct {
	flow, server int
	way          *stretch
}

// checkRegulators requires that what lies before each regulator is one FIFO
// system. Otherwise its delay can grow without limit (Thomas and Le Boudec, 2023).
func (b *builder) checkRegulators() {
	network := b.network
	if !slices.ContainsFunc(network.Queues, func(q Queue) bool { return q.Regulated }) {
		return
	}
	c := regulatorCheck{b, map[stretch]*stretch{}, map[regulator]regulatedHop{}, map[regulator]int{}}
	for i := range network.Flows {
		var before map[int][]int
		if network.Flows[i].Replicated {
			before = network.Predecessors(&network.Flows[i])
		}
		for _, path := range network.Flows[i].Paths {
			c.follow(i, path, before)
		}
	}
}

type regulatorCheck struct {
	*builder
	stretches map[stretch]*stretch
	// first holds the first hop that met each regulator.
	first map[regulator]regulatedHop
	// reordering holds a server at which the flows of a regulator can overtake each other.
	reordering map[regulator]int
}

func (c *regulatorCheck) follow(i int, path Path, before map[int][]int) {
	var way *stretch
	merged := false
	for _, j := range path.Servers {
		queue := c.network.QueueOf(i, j)
		merged = merged || len(before[j]) > 1
		if c.regulates(j, queue) {
			if merged {
				c.refuse(regulatedHop{i, j, way}, "its replicas have met before, and their frames can be out of order", "remove ats from this queue, or from the flow's way after its replicas meet")
			} else {
				c.meet(regulatedHop{i, j, way})
			}
			way = nil
		}
		next := stretch{way, j, queue}
		if c.stretches[next] == nil {
			c.stretches[next] = &next
		}
		way = c.stretches[next]
	}
}

func (c *regulatorCheck) meet(hop regulatedHop) {
	servers := c.network.Servers
	at := regulator{server: fromSource, queue: c.network.QueueOf(hop.flow, hop.server), node: hop.server}
	if hop.way != nil {
		at = regulator{server: hop.way.server, queue: hop.way.queue}
	} else if port := servers[hop.server].Port; port != nil {
		at.node = port.From
	}
	for way := hop.way; way != nil; way = way.before {
		if server := &servers[way.server]; server.Scheduler == Arbitrary {
			c.refuse(hop, fmt.Sprintf("frames may overtake each other on its way there, as %s is arbitrary", wording.Quote(server.Name)), "state that server's scheduler")
			return
		}
	}
	if j, atSource := c.source(hop); atSource && servers[j].Reorders {
		c.reordering[at] = j
	}
	source, reorders := c.reordering[at]
	first, met := c.first[at]
	other := wording.Quote(c.network.Flows[first.flow].Name)
	switch one, two := &servers[first.server], &servers[hop.server]; {
	case !met:
		c.first[at] = hop
	case first.way != hop.way:
		c.refuse(hop, fmt.Sprintf("it shares the regulator with %s, and their frames may overtake each other on the way there", other),
			fmt.Sprintf("the regulator's delay can then grow without limit; give queue %d of %s ats too", at.queue, wording.Quote(servers[at.server].Name)))
	case valueOf(one.Service[0].Latency) != valueOf(two.Service[0].Latency) || valueOf(one.MinLatency) != valueOf(two.MinLatency):
		c.refuse(hop, fmt.Sprintf("it shares the regulator with %s, and their frames may overtake each other on the way there", other),
			fmt.Sprintf("give %s and %s the same latency and min_latency", wording.Quote(one.Name), wording.Quote(two.Name)))
	case reorders && first.flow != hop.flow:
		name := wording.Quote(servers[source].Name)
		c.refuse(hop, fmt.Sprintf("it shares the regulator with %s, and their frames may overtake each other on the way there, as %s reorders", other, name),
			fmt.Sprintf("flows that start there can overtake each other; write reorders: false on %s if they cannot, or give them different queues, or remove ats", name))
	}
}

// source gives the server at which a hop's flow starts, unless a regulator lies
// between. Only there do flows of one stretch not come by one link, in order.
func (c *regulatorCheck) source(hop regulatedHop) (server int, ok bool) {
	way := hop.way
	if way == nil {
		return hop.server, true
	}
	for way.before != nil {
		way = way.before
	}
	return way.server, !c.regulates(way.server, way.queue)
}

func (c *regulatorCheck) regulates(server, queue int) bool {
	k, found := c.network.FindQueue(server, queue)
	return found && c.network.Queues[k].Regulated
}

func (c *regulatorCheck) refuse(hop regulatedHop, reason, help string) {
	queue := c.statedQueues(hop.server)[c.network.QueueOf(hop.flow, hop.server)]
	c.report.Add(queue.at("ats"), fmt.Sprintf("ats gives flow %s no bound at %s: %s",
		wording.Quote(c.network.Flows[hop.flow].Name), wording.Quote(c.network.Servers[hop.server].Name), reason), help)
}
