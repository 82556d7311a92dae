package engine

import (
	"cmp"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
)

// A Load is the long-term demand on a server, in bits per second.
type Load struct {
	Rate, Capacity, Utilization float64
	Critical, Overloaded        bool
}

// A Demand is the long-term rate that one flow asks of a server.
type Demand struct {
	Flow int
	Rate float64
}

// Load is the long-term demand on a server.
func (e *Engine) Load(j int) Load {
	server := &e.Net.Servers[j]
	load := Load{
		Rate: server.Load, Capacity: server.Service[server.LongTerm].Rate,
		Critical: server.Slack == 0 && len(server.Hops) > 0, Overloaded: server.Slack < 0,
	}
	if load.Critical {
		load.Rate = load.Capacity
		load.Utilization = 1
	} else if load.Rate > 0 {
		load.Utilization = load.Rate / load.Capacity
	}
	return load
}

// Demands lists the flows that cross a server, heaviest first.
func (e *Engine) Demands(server int) []Demand { return e.demands(e.Net.Servers[server].Hops) }

func (e *Engine) demands(hops []int32) []Demand {
	var demands []Demand
	hops = slices.Sorted(slices.Values(hops))
	for copies := range model.Runs(hops, func(h int32) int32 { return e.Net.Hops[h].Flow }) {
		demands = append(demands, Demand{Flow: int(e.Net.Hops[copies[0]].Flow), Rate: e.Net.Rate(copies)})
	}
	slices.SortStableFunc(demands, func(a, b Demand) int { return cmp.Compare(b.Rate, a.Rate) })
	return demands
}

// Saturated says that a server, or one of its queues, is critical or overloaded.
func (e *Engine) Saturated(j int) bool {
	server := &e.Net.Servers[j]
	return server.Slack <= 0 && len(server.Hops) > 0 || e.saturatedQueue(j) != nil
}

func (e *Engine) saturatedQueue(j int) *contract.Queue {
	for k := range e.Net.Ports[j].Queues {
		if q := &e.Net.Ports[j].Queues[k]; q.Saturated {
			return q
		}
	}
	return nil
}

// LocallyStable says that no server is saturated.
func (e *Engine) LocallyStable() bool {
	for j := range e.Net.Servers {
		if e.Saturated(j) {
			return false
		}
	}
	return true
}
