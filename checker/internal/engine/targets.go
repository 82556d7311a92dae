package engine

import (
	"slices"

	"nclint/internal/destination"
)

// queries lists what a target is the worst of or, for a node or a policer, made of.
func (e *Engine) queries(t Target) []query {
	switch t.Kind {
	case FlowDelay, FlowJitter, FlowArrival:
		last := e.Net.Flows[t.Index].Last
		queries := make([]query, len(last))
		for p := range last {
			queries[p] = query{hops: last[p : p+1], delay: true, path: p, inPeriod: t.Kind == FlowArrival}
			if t.Kind == FlowJitter {
				queries[p].least = e.leastDelay(t.Index, p)
			}
		}
		return queries
	case DestinationDelay:
		deadline := &e.Spec.Deadlines[t.Index]
		var queries []query
		for p, q := range e.queries(Target{FlowDelay, deadline.Flow}) {
			if destination.Limits(e.Spec, deadline, p) {
				queries = append(queries, q)
			}
		}
		return queries
	case NodeBacklog:
		var queries []query
		for _, j := range e.ports[t.Index] {
			queries = append(queries, query{hops: e.Net.Servers[j].Hops})
		}
		return queries
	case PolicerBurst:
		var queries []query
		for _, h := range e.meteredHops(t) {
			queries = append(queries, query{hops: []int32{h}, delay: true, passing: true})
		}
		return queries
	case FlowBacklog:
		return e.visits(t.Index)
	case ServerBacklog:
		return []query{{hops: e.Net.Servers[t.Index].Hops}}
	case QueueBacklog:
		q := e.StatedQueue(t.Index)
		return []query{{hops: q.Hops, endless: q.Background}}
	default:
		group := &e.Spec.Groups[t.Index]
		members := slices.Sorted(slices.Values(group.Flows))
		return []query{{hops: slices.DeleteFunc(slices.Clone(e.Net.Servers[group.At].Hops), func(h int32) bool {
			_, member := slices.BinarySearch(members, int(e.Net.Hops[h].Flow))
			return !member
		})}}
	}
}

// visits asks for a flow's backlog at each of its servers. Copies of a
// multicast flow that meet again count together.
func (e *Engine) visits(i int) []query {
	flow := &e.Net.Flows[i]
	hops := make([]int32, flow.EndHop-flow.FirstHop)
	queries := make([]query, 0, len(hops))
	var seen map[int32]int
	if len(flow.Paths) > 1 && !flow.Replicated {
		seen = map[int32]int{}
	}
	for k := range hops {
		hops[k] = flow.FirstHop + int32(k)
		server := e.Net.Hops[hops[k]].Server
		if at, ok := seen[server]; ok {
			queries[at].hops = append(queries[at].hops, hops[k])
			continue
		}
		if seen != nil {
			seen[server] = len(queries)
		}
		queries = append(queries, query{hops: hops[k : k+1 : k+1]})
	}
	return queries
}

// leastDelay is the least along one of a flow's paths. Replicas with one destination count as one path.
func (e *Engine) leastDelay(i, path int) float64 {
	flow := &e.Net.Flows[i]
	least := e.Net.Timings[flow.Last[path]].Least
	if flow.Replicated {
		for _, p := range destination.Copies(e.Spec, &e.Spec.Flows[i], path) {
			least = min(least, e.Net.Timings[flow.Last[p]].Least)
		}
	}
	if solved := e.Solvers.ClockAt(flow.Last[path]); solved != nil {
		least = max(least, solved.Least(flow.Last[path]))
	}
	return least
}
