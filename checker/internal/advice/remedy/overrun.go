package remedy

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/schema"

	"gonum.org/v1/gonum/floats"
)

// An overrun is a finite bound that is over its budget.
type overrun struct {
	*network
	target engine.Target
	// flow is the target's, or model.None.
	flow int
	// cut is the fraction of the bound that must go, and excess is as much in the bound's unit.
	cut, excess float64
	shares      []blame.Share
	// window is set if a frame may be too late for the window of its gate.
	window *diagnosis.Miss
	// servers are those that the traffic crosses, and waits each one's part of its wait.
	servers []int
	waits   []float64
	// slowestFirst are the servers by their waits. queues are the spec's Queues that the traffic joins, in that order.
	slowestFirst, queues []int
}

func newOverrun(n *network, d *blame.Diagnosis, target engine.Target, cut float64) *overrun {
	o := &overrun{network: n, target: target, flow: model.None, cut: cut, excess: cut * d.Worst.Value, shares: d.Shares, window: d.Window}
	if target.OfFlow() {
		o.flow = engine.FlowOf(n.Spec, target)
		o.servers, o.queues = placesOnWay(n, d.Worst)
	} else {
		o.servers, o.queues = placesOfBacklog(n, target, d.Worst)
	}
	o.waits = partsOfWait(n, o.servers, d.Worst.Solver())
	waitAt := map[int]float64{}
	for k, j := range o.servers {
		waitAt[j] = o.waits[k]
	}
	slower := func(a, b int) int { return cmp.Compare(waitAt[b], waitAt[a]) }
	o.slowestFirst = slices.SortedStableFunc(slices.Values(o.servers), slower)
	slices.SortStableFunc(o.queues, func(a, b int) int { return slower(n.Spec.Queues[a].Server, n.Spec.Queues[b].Server) })
	return o
}

func (o *overrun) options() []Option {
	options := optionsForWindow(o.network, o.window)
	options = append(options, ask(o, func(r *remedy) func(*overrun) []Option { return r.forOverrun })...)
	for _, share := range o.shares {
		for _, r := range all {
			if r.forShare != nil {
				options = append(options, r.forShare(o, share)...)
			}
		}
	}
	return options
}

// fractionOf is how much of a share must go if it alone gives way. A bound is
// concave in the value behind a share, so what its tangent asks for is enough.
func (o *overrun) fractionOf(share blame.Share) float64 { return o.excess / share.Value }

// periodicBurst gives the flow of a share that is a burst of periodic frames, or nil.
func (o *overrun) periodicBurst(share blame.Share) *schema.Flow {
	if share.Kind != blame.BurstShare || o.Spec.Flows[share.Index].Period == nil {
		return nil
	}
	return &o.Spec.Flows[share.Index]
}

// placesOnWay lists the servers that a flow crosses up to where a bound of it
// holds, and those of the spec's Queues that it joins there.
func placesOnWay(n *network, worst engine.Result) (servers, queues []int) {
	for _, h := range n.Way(worst) {
		servers = append(servers, int(n.Net.Hops[h].Server))
		if q := n.Net.QueueOf(h); q != nil && q.Index != model.None {
			queues = append(queues, int(q.Index))
		}
	}
	return servers, queues
}

// placesOfBacklog lists the servers and the spec's Queues that hold a backlog which is not one flow's.
func placesOfBacklog(n *network, t engine.Target, worst engine.Result) (servers, queues []int) {
	servers = []int{worst.Server}
	if t.Kind == engine.NodeBacklog {
		servers = n.PortsOf(t.Index)
	}
	for k, q := range n.Spec.Queues {
		if slices.Contains(servers, q.Server) && (t.Kind != engine.QueueBacklog || k == t.Index) {
			queues = append(queues, k)
		}
	}
	return servers, queues
}

// partsOfWait gives each server's part of the time that traffic waits at them all,
// going by the lengths of their queues. The parts are equal if those do not tell.
func partsOfWait(n *network, servers []int, by engine.SolverKey) []float64 {
	parts := make([]float64, len(servers))
	total := 0.0
	for k, j := range servers {
		parts[k] = n.BoundBy(by, engine.Target{Kind: engine.ServerBacklog, Index: j}) / n.Loads.Server(j).Capacity
		total += parts[k]
	}
	if !(total > 0) || math.IsInf(total, 1) {
		return slices.Repeat([]float64{1 / float64(len(servers))}, len(servers))
	}
	floats.Scale(1/total, parts)
	return parts
}
