package diagnosis

import (
	"cmp"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
)

// Loads holds long-term rates against each other, which takes no method.
type Loads struct{ e *engine.Engine }

// A Load is the long-term demand on a server or a queue, in bits per second.
type Load struct {
	Rate, Capacity, Utilization float64
	Critical, Overloaded        bool
}

// A Demand is the long-term rate that one flow asks of a server.
type Demand struct {
	Flow int
	Rate float64
}

// Server is the Load of a server.
func (l Loads) Server(j int) Load {
	server := &l.e.Net.Servers[j]
	if share := l.e.Net.Ports[j].Share; share != nil {
		return loadOf(&contract.Queue{Rate: server.Load, Capacity: share.Capacity, Saturated: share.Saturated})
	}
	load := Load{
		Rate:       server.Load,
		Capacity:   server.Service[server.LongTerm].Rate,
		Critical:   server.Slack == 0 && len(server.Hops) > 0,
		Overloaded: server.Slack < 0,
	}
	if load.Critical {
		load.Rate = load.Capacity
		load.Utilization = 1
	} else if load.Rate > 0 {
		load.Utilization = load.Rate / load.Capacity
	}
	return load
}

// Queue is the Load of one of the spec's Queues. It is neither critical nor
// overloaded where only the whole server is.
func (l Loads) Queue(index int) Load { return loadOf(l.e.StatedQueue(index)) }

func loadOf(q *contract.Queue) Load {
	load := Load{Rate: q.Rate, Capacity: q.Capacity}
	if q.Background {
		load.Capacity = 0
	}
	if load.Rate > 0 {
		load.Utilization = load.Rate / load.Capacity
	}
	if q.Saturated {
		load.Critical = load.Capacity > 0 && tolerance.Within(load.Rate, load.Capacity)
		load.Overloaded = !load.Critical
	}
	return load
}

// Demands lists the flows that cross a server, heaviest first.
func (l Loads) Demands(server int) []Demand { return demands(l.e.Net, l.e.Net.Servers[server].Hops) }

// QueueDemands lists the flows that join one of the spec's Queues, heaviest first.
func (l Loads) QueueDemands(index int) []Demand { return demands(l.e.Net, l.e.StatedQueue(index).Hops) }

func demands(net *contract.Network, hops []int32) []Demand {
	var demands []Demand
	hops = slices.Sorted(slices.Values(hops))
	for copies := range model.Runs(hops, func(h int32) int32 { return net.Hops[h].Flow }) {
		demands = append(demands, Demand{Flow: int(net.Hops[copies[0]].Flow), Rate: net.Rate(copies)})
	}
	slices.SortFunc(demands, func(a, b Demand) int { return cmp.Or(cmp.Compare(b.Rate, a.Rate), a.Flow-b.Flow) })
	return demands
}

// Saturated says that a server, or one of its queues, is critical or overloaded.
func (l Loads) Saturated(j int) bool {
	server := &l.e.Net.Servers[j]
	port := &l.e.Net.Ports[j]
	return server.Slack <= 0 && len(server.Hops) > 0 || saturatedShare(port) || saturatedQueue(port) != nil
}

func saturatedShare(port *contract.Port) bool { return port.Share != nil && port.Share.Saturated }

func saturatedQueue(port *contract.Port) *contract.Queue {
	for k := range port.Queues {
		if q := &port.Queues[k]; q.Saturated {
			return q
		}
	}
	return nil
}

// LocallyStable says that no server is saturated.
func (l Loads) LocallyStable() bool {
	for j := range l.e.Net.Servers {
		if l.Saturated(j) {
			return false
		}
	}
	return true
}
