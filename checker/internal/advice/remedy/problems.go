package remedy

import (
	"cmp"
	"slices"

	"nclint/checker/internal/diagnosis"
)

// ask gathers what all remedies offer for a problem. pick gives a remedy's function for it.
func ask[Problem any](problem Problem, pick func(*remedy) func(Problem) []Option) (options []Option) {
	for _, r := range all {
		if offer := pick(r); offer != nil {
			options = append(options, offer(problem)...)
		}
	}
	return options
}

// A missedWindow is a frame that may be too late for the window of its gate.
type missedWindow struct {
	*network
	miss         *diagnosis.Miss
	flow, server int
}

// optionsForWindow lists the ways for a frame to make its window. miss may be nil.
func optionsForWindow(n *network, miss *diagnosis.Miss) []Option {
	if miss == nil {
		return nil
	}
	hop := &n.Net.Hops[miss.Hop]
	w := &missedWindow{network: n, miss: miss, flow: int(hop.Flow), server: int(hop.Server)}
	options := ask(w, func(r *remedy) func(*missedWindow) []Option { return r.forWindow })
	for k := range options {
		options[k].Urgent = true
		options[k].Likely = true
	}
	return options
}

// A lateFlow is over a budget on one of its paths.
type lateFlow struct {
	*network
	flow, path int
	// jitters says that the budget is that of its jitter.
	jitters bool
}

func (f *lateFlow) options() []Option {
	return ask(f, func(r *remedy) func(*lateFlow) []Option { return r.forFlow })
}

// A failingQueue is one of the spec's Queues that is saturated or unproven, or whose slot is overfull.
type failingQueue struct {
	*network
	queue, server int
	load          diagnosis.Load
	demands       []diagnosis.Demand
	// window is set if a frame may be too late for the window of its gate.
	window *diagnosis.Miss
}

func newFailingQueue(n *network, k int, window *diagnosis.Miss) *failingQueue {
	return &failingQueue{network: n, queue: k, server: n.Spec.Queues[k].Server, load: n.Loads.Queue(k), demands: n.Loads.QueueDemands(k), window: window}
}

func (q *failingQueue) options() []Option {
	options := optionsForWindow(q.network, q.window)
	return append(options, ask(q, func(r *remedy) func(*failingQueue) []Option { return r.forQueue })...)
}

// An overload is a server that is saturated.
type overload struct {
	*network
	server  int
	load    diagnosis.Load
	demands []diagnosis.Demand
}

func newOverload(n *network, j int) *overload {
	return &overload{network: n, server: j, load: n.Loads.Server(j), demands: n.Loads.Demands(j)}
}

func (o *overload) options() []Option {
	return ask(o, func(r *remedy) func(*overload) []Option { return r.forOverload })
}

// An unprovenCycle is a set of servers that depend on each other, and that no method proves stable.
type unprovenCycle struct {
	*network
	servers []int
	busiest int
}

func newUnprovenCycle(n *network, member int) *unprovenCycle {
	servers := n.Net.ComponentOf(member)
	busiest := slices.MaxFunc(servers, func(a, b int) int { return cmp.Compare(n.Loads.Server(a).Utilization, n.Loads.Server(b).Utilization) })
	return &unprovenCycle{network: n, servers: servers, busiest: busiest}
}

func (c *unprovenCycle) options() []Option {
	return ask(c, func(r *remedy) func(*unprovenCycle) []Option { return r.forCycle })
}
