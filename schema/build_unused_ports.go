package schema

import (
	"cmp"

	"nclint/schema/internal/document"
)

func (u *unusedFinder) findInNodes() {
	if u.topology == nil {
		return
	}
	sends, receives := make([]bool, len(u.network.Nodes)), make([]bool, len(u.network.Nodes))
	for j := range u.network.Servers {
		sends[u.network.Servers[j].Port.From] = true
	}
	for i := range u.network.Flows {
		for _, path := range u.network.Flows[i].Paths {
			receives[u.network.Servers[path.Servers[len(path.Servers)-1]].Port.To] = true
		}
	}
	for n, node := range u.topology.nodes {
		// A node without any traffic has a finding of its own.
		if !sends[n] && !receives[n] {
			continue
		}
		for k := range node.Value.Fields {
			entry, field := Entry{NodeEntry, n}, &node.Value.Fields[k]
			switch {
			case field.Key == "ignore" || field.Key == "forwards":
			case field.Key == "receive_latency":
				u.unless(receives[n], entry, field, node.Key, "no flow ends there", "for the time that it takes to forward or send, write latency")
			case field.Key == "memory" && sends[n]:
				u.findInMemory(n, field)
			case sends[n]:
				u.findInSetting(entry, field, node.Key)
			case field.Key == "queues":
				u.findInSetting(entry, field, node.Key)
			case field.Key == "latency":
				u.unless(false, entry, field, node.Key, "the node only receives", "latency counts before a node sends; for the time that it takes to receive, write receive_latency")
			default:
				u.unless(false, entry, field, node.Key, "the node only receives", "it holds for the ports that a node sends on; move it to the sender, or remove it")
			}
		}
	}
}

func (u *unusedFinder) findInServers() {
	for j, field := range u.root.Get("servers").ValidFields() {
		entry, service := Entry{ServerEntry, j}, u.network.Servers[j].Service
		for _, key := range []string{"reorders", "min_fragment", "queues"} {
			u.findInSetting(entry, field.Value.Field(key), field.Key)
		}
		u.findHiddenPieces(entry, field.Value.Field("service"), len(service), func(p, other int) bool {
			return !isBelow(service[other].Rate, service[p].Rate) && valueOf(service[other].Latency) <= valueOf(service[p].Latency)
		})
	}
	if u.topology == nil {
		return
	}
	busy := map[string]int{}
	for j := range u.network.Servers {
		busy[u.network.Servers[j].Name] = j
	}
	for _, port := range u.root.Get("ports").ValidFields() {
		j, isBusy := busy[port.Key]
		if !isBusy {
			u.unless(false, Entry{}, &document.Field{Key: "entry under ports", KeySpan: port.KeySpan, Value: port.Value}, port.Key,
				"no flow is sent in that direction", "a port is named from its sender to its receiver; turn the name round, or remove it")
			continue
		}
		for _, key := range []string{"reorders", "min_fragment", "queues"} {
			u.findInSetting(Entry{ServerEntry, j}, port.Value.Field(key), port.Key)
		}
	}
	for l, link := range u.topology.links {
		if u.used[link.Get("rate").Span] || len(u.topology.stated) == 0 {
			continue
		}
		ends := u.network.Links[l].Between
		if u.topology.stated[Port{l, ends[0], ends[1]}].Get("rate") != nil && u.topology.stated[Port{l, ends[1], ends[0]}].Get("rate") != nil {
			u.findInSetting(Entry{LinkEntry, l}, link.Field("rate"), "this link")
		}
	}
}

// findInSetting remarks on a field that no server has taken.
func (u *unusedFinder) findInSetting(entry Entry, field *document.Field, owner string) {
	switch {
	case field == nil:
	case field.Key == "reorders":
		u.unless(false, entry, field, owner, "there is no time in which frames could overtake", "state a latency above min_latency")
	case field.Key == "min_fragment":
		u.unless(false, entry, field, owner, "no queue with traffic is preemptable there", "give the lower queues preemptable: true")
	case field.Key == "queues":
		for _, queue := range field.Value.Fields {
			name := "queue " + queue.Key
			u.unless(false, entry, &document.Field{Key: name, KeySpan: queue.KeySpan, Value: queue.Value}, owner,
				"no traffic joins it where it holds", "a flow joins the queue numbered as its priority; check the number, or remove it")
			if turns := cmp.Or(queue.Value.Field("quantum"), queue.Value.Field("weight")); u.used[queue.Value.Span] {
				u.unless(false, entry, turns, name, "no queue next to it has one", "queues take turns only if their numbers are adjacent; give those between one too")
			}
		}
	default:
		u.unless(false, entry, field, owner, "every server that it could hold for has its own", "remove it, or those that override it")
	}
}
