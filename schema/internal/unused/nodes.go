package unused

import (
	"fmt"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

// A nodeRole is what the traffic does at a node.
type nodeRole struct {
	sends, receives, hasBackground bool
}

func rolesOfNodes(network *resolved.Network) []nodeRole {
	roles := make([]nodeRole, len(network.Topology.Nodes))
	for j := range network.Servers {
		server := &network.Servers[j]
		role := &roles[server.Port.From]
		role.sends = true
		role.hasBackground = role.hasBackground || server.Background != nil
	}
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			roles[network.EndOf(path)].receives = true
		}
	}
	return roles
}

func findInNodes(network *resolved.Network, r *remarks) {
	for n, role := range rolesOfNodes(network) {
		// A node without any traffic has a finding of its own.
		if !role.sends && !role.receives {
			continue
		}
		node := network.Topology.Nodes[n]
		for k := range node.Value.Fields {
			findInNodeField(owner{resolved.NodeEntry.At(n), node.Key}, role, &node.Value.Fields[k], r)
		}
	}
}

func findInNodeField(node owner, role nodeRole, field *document.Field, r *remarks) {
	switch {
	case field.Key == "ignore" || field.Key == "forwards":
	case field.Key == "receive_latency":
		r.unless(role.receives, node, field, "no flow ends there", "for the time that it takes to forward or send, write latency")
	case field.Key == "memory" && role.sends:
		r.used.add(field.Value)
		if role.hasBackground {
			r.misleading(node.entry, field,
				fmt.Sprintf("the background does not count against %s's memory, though it has no limit and can fill it", node.name),
				"state only the memory that the background cannot take, and then ignore this")
		}
	case role.sends || field.Key == "queues":
		findInSetting(node, field, r)
	case field.Key == "latency":
		r.noEffect(node, field, "the node only receives", "latency counts before a node sends; for the time that it takes to receive, write receive_latency")
	default:
		r.noEffect(node, field, "the node only receives", "it holds for the ports that a node sends on; move it to the sender, or remove it")
	}
}
