package build

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// idle stands for the server of a port that carries no traffic.
const idle = -1

// addPorts makes a server of each port that carries traffic. From then on, the
// network counts by those servers and no longer by ports.
func addPorts(network *resolved.Network, t *topology, settings *settingsReader, report *source.Report) {
	root := network.Doc.Root
	network.StatedPorts = map[resolved.Port]*document.Node{}
	for _, field := range root.Get("ports").ValidFields() {
		if p, known := t.portNames.findKey(field, report); known {
			network.StatedPorts[t.ports[p]] = field.Value
			if t.ports[p].To == resolved.AnyNode {
				refuseOwnWire(field, report)
			}
		}
	}
	serverOf, count := numberBusyPorts(network, t)
	network.Servers = make([]resolved.Server, count)
	for p, j := range serverOf {
		if j == idle {
			continue
		}
		server := &network.Servers[j]
		*server = bareServer(t, p)
		server.Levels = levelsOfPort(network, t, t.ports[p])
		server.LinkRate = resolved.Rate(server.Levels.Get("rate"))
		settings.inherit(server)
	}
	if report.Failed() {
		// After a mistake, something may refer to a port that is idle.
		network.Servers = withIdlePorts(network.Servers, t, serverOf)
	} else {
		renumber(network, serverOf)
	}
}

func levelsOfPort(network *resolved.Network, t *topology, port resolved.Port) resolved.Levels {
	return resolved.Levels{
		resolved.OwnLevel:  network.StatedPorts[port],
		resolved.LinkLevel: t.Links[port.Link].Body,
		resolved.NodeLevel: t.Nodes[port.From].Value,
		resolved.TopLevel:  network.Doc.Root,
	}
}

// numberBusyPorts gives the server of each port, or idle, and the number of servers.
func numberBusyPorts(network *resolved.Network, t *topology) (serverOf []int, count int) {
	busy := make([]bool, len(t.ports))
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			for _, p := range path.Servers {
				busy[p] = true
			}
		}
	}
	markBackgroundOnBuses(network, t, busy)
	serverOf = make([]int, len(t.ports))
	for p := range serverOf {
		serverOf[p] = idle
		if busy[p] {
			serverOf[p] = count
			count++
		}
	}
	return serverOf, count
}

// bareServer is a port without its settings.
func bareServer(t *topology, p int) resolved.Server {
	port := &t.ports[p]
	return resolved.Server{Name: t.portNames.list[p], Span: t.Links[port.Link].Span(), Port: port}
}

func withIdlePorts(busy []resolved.Server, t *topology, serverOf []int) []resolved.Server {
	all := make([]resolved.Server, len(serverOf))
	for p, j := range serverOf {
		if j == idle {
			all[p] = bareServer(t, p)
		} else {
			all[p] = busy[j]
		}
	}
	return all
}

// renumber turns each reference to a port into one to its server.
func renumber(network *resolved.Network, serverOf []int) {
	for i := range network.Flows {
		flow := &network.Flows[i]
		for _, path := range flow.Paths {
			for hop, p := range path.Servers {
				path.Servers[hop] = serverOf[p]
			}
		}
		if byPort := flow.PriorityAt; byPort != nil {
			flow.PriorityAt = make(map[int]int, len(byPort))
			for p, priority := range byPort {
				flow.PriorityAt[serverOf[p]] = priority
			}
		}
	}
	for g, group := range network.Groups {
		network.Groups[g].At = serverOf[group.At]
	}
	for k, cut := range network.Cuts {
		network.Cuts[k] = resolved.Arc{From: serverOf[cut.From], To: serverOf[cut.To]}
	}
}
