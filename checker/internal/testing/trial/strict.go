package trial

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/sim"
)

// Starved holds each strict service curve against every stretch of backlog in the
// run that took a quantity furthest. A wrong curve shows here long before it does
// in a bound. It also gives the largest part of its stall that a class lost at a port that may idle.
func (tr *Trial) Starved(result *Result, q sim.Quantity) (most float64, err error) {
	if _, measured := result.Reached(q); !measured {
		return 0, nil
	}
	net, _, err := compile.Network(tr.network, compile.Growth{})
	if err != nil {
		return 0, err
	}
	trace := result.trace(q)
	for j := range net.Ports {
		classes := net.Ports[j].Classes()
		sent := make([][]sim.Passage, len(classes))
		for k, class := range classes {
			sent[k] = sentBy(net, class, trace)
		}
		server := &net.Servers[j]
		for k, class := range classes {
			for _, c := range class.Curves {
				// A backlog is taken to begin once the latency is over.
				stall := fixpoint.Dot(c.Stall, net.Values) - c.Rate*server.Service[server.LongTerm].Latency
				for _, ahead := range c.Ahead {
					stall += ahead.Weight * burstOf(sent[ahead.Class], net.Rate(classes[ahead.Class].Hops))
				}
				lost := min(shortfall(sent[k], c.Rate, whenItEnds), shortfall(sent[k], c.Rate, whenItStarts))
				if lost > stall+bitRounding {
					return 0, fmt.Errorf("queue %d of %s falls %.9g bits behind %.9g bps, but its curve allows %.9g\n%s",
						net.Ports[j].Queues[k].Priority, server.Name, lost, c.Rate, stall, tr.tell(trace))
				}
				if !net.Ports[j].Linear() {
					most = max(most, lost/stall)
				}
			}
		}
	}
	return most, nil
}

// sentBy lists a class's frames as they left, with the Bits that it counts.
func sentBy(net *contract.Network, class contract.Class, trace sim.Trace) (sent []sim.Passage) {
	for _, p := range trace.Passages {
		isOf := func(h int32) bool { return int(net.Hops[h].Flow) == p.Flow && int(net.Hops[h].Server) == p.Server }
		if math.IsInf(p.Ended, 1) || !slices.ContainsFunc(class.Hops, isOf) {
			continue
		}
		if flow := &net.Flows[p.Flow]; flow.Frames > 0 {
			p.Bits = int64(flow.Packet)
		}
		sent = append(sent, p)
	}
	slices.SortFunc(sent, func(a, b sim.Passage) int { return cmp.Compare(a.Ended, b.Ended) })
	return sent
}

// burstOf is the most by which the frames that leave ever get ahead of a rate.
func burstOf(sent []sim.Passage, rate float64) (most float64) {
	lead := 0.0
	before := 0.0
	for _, p := range sent {
		lead = max(lead-rate*(p.Ended-before), 0) + float64(p.Bits)
		before = p.Ended
		most = max(most, lead)
	}
	return most
}

// A contract.Strict may take a frame to wait until either of these.
func whenItEnds(p sim.Passage) float64   { return p.Ended }
func whenItStarts(p sim.Passage) float64 { return p.Started }

// shortfall is the most by which they fall behind a rate, while some frame always waits.
func shortfall(sent []sim.Passage, rate float64, waitsUntil func(sim.Passage) float64) (most float64) {
	// waitsFrom is when the first of each frame and those after it joined.
	waitsFrom := make([]float64, len(sent))
	first := math.Inf(1)
	for k, p := range slices.Backward(sent) {
		first = min(first, p.Joined)
		waitsFrom[k] = first
	}
	behind := 0.0
	before := 0.0
	for k, p := range sent {
		if k == 0 || waitsFrom[k] > waitsUntil(sent[k-1]) {
			behind = 0
			before = waitsFrom[k]
		}
		behind += rate * (p.Ended - before)
		most = max(most, behind)
		behind = max(behind-float64(p.Bits), 0)
		before = p.Ended
	}
	return most
}
