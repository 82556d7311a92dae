package refusals

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// Buses refuses what has no bound at a port on a bus.
func Buses(network *resolved.Network, report *source.Report) {
	if network.Doc.Root.Get("buses") == nil {
		return
	}
	for j := range network.Servers {
		if server := &network.Servers[j]; server.OnBus() {
			checkBusPort(server, report)
		}
	}
	for i := range network.Flows {
		if flow := &network.Flows[i]; flow.CrossesAny(func(j int) bool { return network.Servers[j].OnBus() }) {
			requireCountableFrames(flow, report)
			refuseRegulatorsAfterBuses(network, i, report)
			if flow.Replicated {
				checkReplicasOnBuses(network, flow, report)
			}
		}
	}
}

func checkBusPort(server *resolved.Server, report *source.Report) {
	refuse := func(at source.Span, key, without string) {
		report.Add(at, key+" is not modelled on a bus",
			fmt.Sprintf("it holds for %s; remove it, or write ports: {%s: {%s}}", wording.Quote(server.Name), server.Name, without))
	}
	if server.Gates != nil {
		refuse(server.Gates.Body.Fields[0].KeySpan, "gates", "gates: none")
	}
	for q := range server.BusyQueues() {
		for _, key := range resolved.Mechanisms(q.Settings) {
			if !slices.Contains(allowedOnBuses, key) {
				refuse(q.KeySpan(key), key, fmt.Sprintf("queues: {%d: {}}", q.Number))
			}
		}
	}
}

// requireCountableFrames refuses a flow that could need any number of turns.
func requireCountableFrames(flow *resolved.Flow, report *source.Report) {
	needs := func(key string) string {
		return fmt.Sprintf("flow %s needs %s because it crosses a bus", wording.Quote(flow.Key), key)
	}
	switch {
	case !flow.MaxPacket().IsPositive():
		report.Add(flow.KeySpan, needs("a max_packet above zero"), "a turn is a whole frame; give its largest, as in max_packet: 1500B")
	case flow.Value.Get("period") == nil && !flow.MinPacket().IsPositive():
		report.Add(flow.KeySpan, needs("min_packet"), "each frame takes a turn, however short; add its smallest, as in min_packet: 64B")
	}
}

// refuseRegulatorsAfterBuses is since a regulator serves all that comes by one
// wire, and a bus does not send the frames of its nodes in the order in which they came.
func refuseRegulatorsAfterBuses(network *resolved.Network, flow int, report *source.Report) {
	for _, path := range network.Flows[flow].Paths {
		for k, j := range path.Servers[1:] {
			if !network.Servers[path.Servers[k]].OnBus() {
				continue
			}
			for q := range network.Servers[j].BusyQueues() {
				if q.Regulated() && q.Number == network.QueueOf(flow, j) {
					report.Add(q.KeySpan("ats"), "ats is not modelled for frames that come from a bus",
						fmt.Sprintf("its nodes would share one regulator at %s, and hold each other up; remove ats there", wording.Quote(network.Servers[j].Name)))
				}
			}
		}
	}
}

// checkReplicasOnBuses requires that each bus is to the copies what a link would be. All its nodes hear each of them.
func checkReplicasOnBuses(network *resolved.Network, flow *resolved.Flow, report *source.Report) {
	refuse := func(what, help string) {
		report.Add(flow.Value.Get("replicas").Span, fmt.Sprintf("the replicas of %s %s, which is not modelled", wording.Quote(flow.Key), what), help)
	}
	if slices.ContainsFunc(flow.Paths, func(path resolved.Path) bool { return path.Destination != flow.Paths[0].Destination }) {
		refuse("cross a bus and have several destinations", "make a flow for each destination")
		return
	}
	var nodes []int
	for _, path := range flow.Paths {
		nodes = append(nodes, network.NodesOf(path)...)
	}
	for l, link := range network.Topology.Links {
		if link.Bus == nil || !flow.CrossesAny(func(j int) bool { return network.Servers[j].Port.Link == l }) {
			continue
		}
		hearing := slices.DeleteFunc(slices.Clone(link.Bus.Nodes), func(node int) bool { return !slices.Contains(nodes, node) })
		if len(hearing) > len(link.Between) {
			refuse("meet more than two nodes of bus "+wording.Quote(link.Bus.Key), "each of them would hear every copy; let the copies part after the bus, or meet before it")
		}
	}
}
