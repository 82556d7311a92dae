package unused

import (
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

// conditionalSettings are those that a server may state and still not take.
var conditionalSettings = []string{"reorders", "min_fragment", "queues"}

func serverOwner(network *resolved.Network, j int) owner {
	return owner{resolved.ServerEntry.At(j), network.Servers[j].Name}
}

func findInServers(network *resolved.Network, r *remarks) {
	for j := range network.Servers {
		server := &network.Servers[j]
		body := server.Levels[resolved.OwnLevel]
		for _, key := range conditionalSettings {
			findInSetting(serverOwner(network, j), body.Field(key), r)
		}
		findInServiceCurve(resolved.ServerEntry.At(j), body.Field("service"), r)
	}
}

func findInPorts(network *resolved.Network, r *remarks) {
	stated := network.Doc.Root.Get("ports").ValidFields()
	if len(stated) == 0 {
		return
	}
	busy := network.ServersByName()
	spare := blockedPorts(network.Topology)
	for _, port := range stated {
		j, isBusy := busy[port.Key]
		if !isBusy && spare[port.Key] {
			continue
		}
		if _, to, _ := strings.Cut(port.Key, resolved.PortArrow); !isBusy && network.Doc.Root.Get("buses").Get(to) != nil {
			r.noEffect(owner{name: port.Key}, called("entry under ports", port), "that node sends nothing on the bus", "add its flows, or remove the entry")
			continue
		}
		if !isBusy {
			r.noEffect(owner{name: port.Key}, called("entry under ports", port),
				"no flow is sent in that direction", "a port is named from its sender to its receiver; turn the name round, or remove it")
			continue
		}
		for _, key := range conditionalSettings {
			findInSetting(serverOwner(network, j), port.Value.Field(key), r)
		}
	}
}

// blockedPorts names those of the blocked links. They are idle on purpose, and their settings wait for a failure.
func blockedPorts(topology *resolved.Topology) map[string]bool {
	names := map[string]bool{}
	for _, link := range topology.Links {
		if link.Blocked {
			a, b := topology.Nodes[link.Between[0]].Key, topology.Nodes[link.Between[1]].Key
			names[a+resolved.PortArrow+b] = true
			names[b+resolved.PortArrow+a] = true
		}
	}
	return names
}

// findInLinks remarks on a rate that both directions override, and on a bus's timer that never runs.
func findInLinks(network *resolved.Network, r *remarks) {
	for l, link := range network.Topology.Links {
		if timer := link.Body.Field("burst_timer"); timer != nil {
			r.unless(link.Body.Get("burst").IntOr(0) > 0, owner{resolved.LinkEntry.At(l), link.Bus.Key}, timer,
				"a turn has only one frame", "allow more with burst, or remove it")
		}
		hasOwnRate := func(from, to int) bool {
			return network.StatedPorts[resolved.Port{Link: l, From: from, To: to}].Get("rate") != nil
		}
		ends := link.Between
		if hasOwnRate(ends[0], ends[1]) && hasOwnRate(ends[1], ends[0]) {
			findInSetting(owner{resolved.LinkEntry.At(l), "this link"}, link.Body.Field("rate"), r)
		}
	}
}

// findInSetting remarks on a field, if it is there and no server has taken it.
func findInSetting(of owner, field *document.Field, r *remarks) {
	if field == nil {
		return
	}
	switch field.Key {
	case "reorders":
		r.noEffect(of, field, "there is no time in which frames could overtake", "state a latency above min_latency")
	case "min_fragment":
		r.noEffect(of, field, "no queue with traffic is preemptable there", "give the lower queues preemptable: true")
	case "queues":
		for _, queue := range field.Value.Fields {
			findInQueue(of, queue, r)
		}
	default:
		r.noEffect(of, field, "every server that it could hold for has its own", "remove it, or those that override it")
	}
}

func findInQueue(of owner, queue document.Field, r *remarks) {
	name := "queue " + queue.Key
	if r.used[queue.Value.Span] {
		r.noEffect(owner{of.entry, name}, resolved.Share(queue.Value),
			"no queue next to it has one", "queues take turns only if their numbers are adjacent; give those between one too")
	} else {
		r.noEffect(of, called(name, queue),
			"no traffic joins it where it holds", "a flow joins the queue numbered as its priority; check the number, or remove it")
	}
}
