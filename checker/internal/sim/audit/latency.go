package audit

import (
	"nclint/checker/internal/sim"
	"nclint/schema"
)

// latencies hold each frame in its node for a time.
var latencies = mechanism{
	fields:     []string{"RateLatency.Latency", "Server.MinLatency", "Server.Reorders"},
	checkTrace: (*audit).checkLatencies,
}

// A lane is the frames of a queue that keep their order through a node's latency.
type lane struct {
	queue *schema.Queue
	from  int
	hop   *hop
}

func (a *audit) laneOf(r *row) lane {
	server := &a.Servers[r.server]
	switch {
	case server.Scheduler == schema.Arbitrary, server.Reorders && r.from == sim.Source:
		return lane{hop: r.hop}
	case server.Reorders, server.CutThrough != nil:
		return lane{queue: r.queue, from: r.from}
	}
	return lane{queue: r.queue}
}

// checkLatencies requires a time for each frame at which the node's latency
// ends, in the order of its lane and of its regulator. That is when it
// joins, unless a regulator held it.
func (a *audit) checkLatencies() error {
	type exit struct {
		*row
		soonest picos
	}
	inLane := map[lane]exit{}
	inRegulator := map[regulator]exit{}
	for _, r := range a.rows {
		if r.hop == nil {
			continue
		}
		server := &a.Servers[r.server]
		lane := a.laneOf(r)
		least, most := duration(server.MinLatency), duration(server.Service[0].Latency)
		ahead := inLane[lane]
		if r.regulated() && inRegulator[a.regulatorOf(r)].soonest > ahead.soonest {
			ahead = inRegulator[a.regulatorOf(r)]
		}
		switch {
		case r.joined < r.arrived-r.lead+least:
			return a.fault(r, "joins its queue after %v, and min_latency is %v", r.joined-r.arrived+r.lead, least)
		case r.joined > r.arrived+most && !r.held:
			return a.fault(r, "joins its queue at %v, though nothing holds it after the latency ends at %v", r.joined, r.arrived+most)
		case r.joined < ahead.soonest:
			return a.fault(r, "overtakes %s within the latency", a.name(ahead.row))
		}
		soonest := r.joined
		if r.held {
			soonest = r.arrived - r.lead + least
		}
		if soonest >= ahead.soonest {
			ahead = exit{r, soonest}
		}
		inLane[lane] = ahead
		if r.regulated() {
			inRegulator[a.regulatorOf(r)] = ahead
		}
	}
	return nil
}
