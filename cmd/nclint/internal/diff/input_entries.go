package diff

import (
	"reflect"

	"nclint/internal/wording"
	"nclint/schema"
)

// networkEntry is the kind of what a spec states at its top.
const networkEntry schema.EntryKind = "network"

type entryName struct {
	kind schema.EntryKind
	name string
}

// An entry is a flow, a server or the like, with all that the spec states of it.
type entry struct {
	entryName
	input *input
	// followsTraffic is set for a port, which comes and goes with the routes that use it.
	followsTraffic bool
}

// entriesOf lists a network's entries, in the order in which their changes are shown.
func entriesOf(network, other *schema.Network) []entry {
	r := inputReader{network}
	all := []entry{{entryName: entryName{kind: networkEntry}, input: r.structure(reflect.ValueOf(*network))}}
	add := func(kind schema.EntryKind, index int, stated reflect.Value) {
		name := nameOf(network, schema.Entry{Kind: kind, Index: index})
		all = append(all, entry{entryName: entryName{kind, name}, input: r.structure(stated)})
	}
	for i, flow := range network.Flows {
		add(schema.FlowEntry, i, reflect.ValueOf(flow))
	}
	for k, link := range network.Links {
		add(schema.LinkEntry, k, reflect.ValueOf(link))
	}
	for k, node := range network.Nodes {
		add(schema.NodeEntry, k, reflect.ValueOf(node))
	}
	for j, server := range network.Servers {
		if server.Port != nil && server.LinkRate != nil && server.LinkRate.Value == server.Service[0].Rate.Value {
			server.LinkRate = nil // It would only repeat the rate.
		}
		add(schema.ServerEntry, j, reflect.ValueOf(server))
		all[len(all)-1].followsTraffic = server.Port != nil
	}
	all = append(all, r.queues(other)...)
	for g, group := range network.Groups {
		add(schema.GroupEntry, g, reflect.ValueOf(group))
	}
	return all
}

// queues gives those with settings. One that the other network has with
// settings is given even without, so that each setting is named.
func (r inputReader) queues(other *schema.Network) []entry {
	nameOf := func(network *schema.Network, q schema.Queue) entryName {
		return entryName{schema.QueueEntry, wording.QueueName(network.Servers[q.Server].Name, q.Priority)}
	}
	bare := r.structure(reflect.ValueOf(schema.Queue{}))
	var all []entry
	listed := map[entryName]bool{}
	for _, q := range r.network.Queues {
		settings := r.structure(reflect.ValueOf(q))
		listed[nameOf(r.network, q)] = true
		all = append(all, entry{nameOf(r.network, q), settings, settings.equals(bare)})
	}
	if len(other.Queues) == 0 {
		return all
	}
	// A port without any settings lists no queues, though its traffic is in some.
	for i, flow := range r.network.Flows {
		for _, path := range flow.Paths {
			for _, j := range path.Servers {
				name := nameOf(r.network, schema.Queue{Server: j, Priority: r.network.QueueOf(i, j)})
				if !listed[name] {
					listed[name] = true
					all = append(all, entry{name, bare, true})
				}
			}
		}
	}
	return all
}
