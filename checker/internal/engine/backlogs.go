package engine

import (
	"slices"

	"nclint/internal/wording"
	"nclint/schema"
)

// A port or a queue without traffic is in none of a network's lists. So that a
// target OnDetour can name one, its Index counts all ports, link by link, once
// for each number of a queue: 0, -1, 1, -2 and so on.

func detourIndex(spec *schema.Network, port schema.Port, queue int) int {
	each := portsPerLink(spec)
	index := each*port.Link + slices.Index(spec.Links[port.Link].Nodes(), port.From)
	round := 2 * queue
	if queue < 0 {
		round = -round - 1
	}
	return round*each*len(spec.Links) + index
}

// portsPerLink is two, or as many as the largest bus has.
func portsPerLink(spec *schema.Network) (most int) {
	for _, link := range spec.Links {
		most = max(most, len(link.Nodes()))
	}
	return most
}

func detourPlace(spec *schema.Network, index int) (port schema.Port, queue int) {
	each := portsPerLink(spec)
	ports := each * len(spec.Links)
	round := index / ports
	queue = round / 2
	if round%2 == 1 {
		queue = -queue - 1
	}
	link := index % ports / each
	ends := spec.Links[link].Nodes()
	sender := index % each
	if spec.Links[link].Bus != nil {
		return schema.Port{Link: link, From: ends[sender], To: schema.AnyNode}, queue
	}
	return schema.Port{Link: link, From: ends[sender], To: ends[1-sender]}, queue
}

// placeOf gives the port of a server's or a queue's backlog in a spec of links, and the number of that queue.
func placeOf(spec *schema.Network, t Target) (port schema.Port, queue int) {
	switch {
	case t.OnDetour():
		return detourPlace(spec, t.Index)
	case t.Intact().Kind == QueueBacklog:
		q := &spec.Queues[t.Index]
		return *spec.Servers[q.Server].Port, q.Priority
	default:
		return *spec.Servers[t.Index].Port, 0
	}
}

// backlogName names the server or the queue of a target.
func backlogName(spec *schema.Network, t Target) string {
	var server string
	var queue int
	switch {
	case t.OnDetour():
		var port schema.Port
		port, queue = detourPlace(spec, t.Index)
		server = portName(spec, port)
	case t.Intact().Kind == QueueBacklog:
		server = spec.Servers[spec.Queues[t.Index].Server].Name
		queue = spec.Queues[t.Index].Priority
	default:
		server = spec.Servers[t.Index].Name
	}
	if t.Intact().Kind == QueueBacklog {
		return wording.QueueName(server, queue)
	}
	return server
}

func portName(spec *schema.Network, port schema.Port) string {
	if port.To == schema.AnyNode {
		return spec.Nodes[port.From].Name + "->" + spec.LinkName(port.Link)
	}
	return spec.Nodes[port.From].Name + "->" + spec.Nodes[port.To].Name
}

// BacklogAfterFailure gives spec's target AfterFailure for the backlog of a port,
// a queue, a node or a group in another network of the same links.
func BacklogAfterFailure(spec, other *schema.Network, t Target) Target {
	kind := t.Intact().Kind
	same := Target{Kind: kind | AfterFailure, Index: t.Index}
	switch kind {
	case GroupBacklog:
		same.Index = slices.IndexFunc(spec.Groups, func(g schema.Group) bool { return g.Name == other.Groups[t.Index].Name })
		return same
	case NodeBacklog:
		if !slices.ContainsFunc(spec.Servers, func(s schema.Server) bool { return s.Port.From == t.Index }) {
			same.Kind |= OnDetour
		}
		return same
	}
	port, queue := placeOf(other, t)
	same.Index = slices.IndexFunc(spec.Servers, func(s schema.Server) bool { return *s.Port == port })
	found := same.Index >= 0
	if found && kind == QueueBacklog {
		same.Index, found = spec.FindQueue(same.Index, queue)
	}
	if !found {
		same.Kind |= OnDetour
		same.Index = detourIndex(spec, port, queue)
	}
	return same
}
