package unused

import (
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

const needsClock = "say at the top how well the nodes agree on the time, as in clock: {precision: 1us}"

func findAtTop(network *resolved.Network, r *remarks) {
	root := network.Doc.Root
	top := owner{name: "the network"}
	for _, key := range []string{"scheduler", "queues", "gates", "background", "priority_map"} {
		findInSetting(top, root.Field(key), r)
	}
	if clock := root.Field("clock"); clock != nil {
		r.unless(isTimed(network), top, clock, "nothing is timed by it", "it counts for cqf, gates and the offsets of flows")
	}
	findInHolds(network, r)
	if !network.Precision().Stated() {
		findInGateOffsets(network, r)
	}
	r.unless(network.Topology != nil, top, root.Field("routing"), "a spec of servers has no routes to compute", "remove it")
	for _, key := range []string{"overhead", "min_frame"} {
		r.unless(slices.ContainsFunc(network.Flows, hasFrames), top, root.Field(key), "every flow is a fluid", "give the flows their real max_packet")
	}
}

func isTimed(network *resolved.Network) bool {
	for j := range network.Servers {
		server := &network.Servers[j]
		if server.Gates != nil {
			return true
		}
		for q := range server.BusyQueues() {
			if q.Settings.Get("cqf") != nil {
				return true
			}
		}
	}
	return slices.ContainsFunc(network.Flows, func(flow resolved.Flow) bool { return flow.Value.Get("offset") != nil })
}

func hasFrames(flow resolved.Flow) bool {
	return flow.Value.Get("period") != nil || flow.MaxPacket().IsPositive()
}

// findInGateOffsets names the first one, as one clock is the cure for all.
func findInGateOffsets(network *resolved.Network, r *remarks) {
	for j := range network.Servers {
		gates := network.Servers[j].Gates
		if gates != nil && resolved.Time(gates.Body.Get("offset")).IsPositive() {
			r.noEffect(serverOwner(network, j), gates.Body.Field("offset"), "the spec has no clock", needsClock)
			return
		}
	}
}

// findInHolds names the first hold of a schedule that no preempting port has, and an advance without a hold.
func findInHolds(network *resolved.Network, r *remarks) {
	preempted := map[*resolved.Gates]bool{}
	for j := range network.Servers {
		if server := &network.Servers[j]; server.Gates != nil && server.Preempts() {
			preempted[server.Gates] = true
		}
	}
	seen := map[*resolved.Gates]bool{}
	for j := range network.Servers {
		gates := network.Servers[j].Gates
		if gates == nil || seen[gates] {
			continue
		}
		seen[gates] = true
		owner := serverOwner(network, j)
		entries := gates.Body.Get("entries").ValidItems()
		first := slices.IndexFunc(entries, func(entry *document.Node) bool { return entry.Get("hold").IsTrue() })
		r.unless(first >= 0, owner, gates.Body.Field("hold_advance"), "no entry has hold", "give the entries of the express queues hold: true")
		if first >= 0 {
			r.unless(preempted[gates], owner, entries[first].Field("hold"), "no queue with traffic is preemptable there", "give the lower queues preemptable: true")
		}
	}
}
