package report

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/destination"
	"nclint/schema"
)

type path struct {
	Servers []int  `json:"servers"`
	To      string `json:"to"`
	// Delay is left out for a flow's only destination.
	Delay string `json:"delay,omitempty"`
}

// A hop is a flow at one server.
type hop struct {
	Server int    `json:"server"`
	Delay  string `json:"delay"`
	// Queue is the number of the one that it joins, if the server looks at priorities.
	Queue    *int   `json:"queue,omitempty"`
	ServedBy string `json:"servedBy"`
}

// pathsOf lists the slowest first.
func pathsOf(network *schema.Network, stated *schema.Flow, result *checker.FlowBounds) []path {
	order := make([]int, len(stated.Paths))
	for p := range order {
		order[p] = p
	}
	slices.SortStableFunc(order, func(p, q int) int { return cmp.Compare(result.Paths[q].Value, result.Paths[p].Value) })
	delay := func(p int) bounds.Amount { return bounds.Time(result.Paths[p].Value, stated.Budget.Delay) }
	delays := bounds.ColumnOf(order, delay)
	paths := make([]path, len(order))
	several := destination.Several(network, stated)
	for k, p := range order {
		paths[k] = path{Servers: stated.Paths[p].Servers, To: printable.Text(stated.Paths[p].Destination)}
		if several {
			paths[k].Delay = delays.Text(delay(p))
		}
	}
	return paths
}

func (b *builder) addHops() {
	detailed := b.ranked
	if len(detailed) > b.scope.detailed {
		b.omit(fmt.Sprintf("Only the %d flows nearest to their budgets have a delay for each hop.", b.scope.detailed))
		detailed = detailed[:b.scope.detailed]
	}
	for _, i := range detailed {
		row, _ := b.row(i)
		f := &b.doc.Flows[row]
		hops := hopsShown(f, b.analysis.Flows[i].Hops)
		delay := func(h checker.Hop) bounds.Amount { return bounds.Time(h.Delay, nil) }
		delays := bounds.ColumnOf(hops, delay)
		for _, h := range hops {
			f.Hops = append(f.Hops, b.hop(i, h, delays.Text(delay(h))))
		}
	}
}

// hopsShown are those of the slowest path, or of all replicas.
func hopsShown(f *flow, all []checker.Hop) []checker.Hop {
	if f.Replicated {
		return all
	}
	at := map[int]checker.Hop{}
	for _, h := range all {
		at[h.Server] = h
	}
	var along []checker.Hop
	for _, j := range f.Paths[0].Servers {
		along = append(along, at[j])
	}
	return along
}

func (b *builder) hop(flow int, h checker.Hop, delay string) hop {
	server, joined := &b.network.Servers[h.Server], b.network.QueueOf(flow, h.Server)
	var settings *schema.Queue
	if k, stated := b.network.FindQueue(h.Server, joined); stated {
		settings = &b.network.Queues[k]
	}
	shown := hop{Server: h.Server, Delay: delay, ServedBy: printable.Text(bounds.Mechanisms(server, settings))}
	if server.Scheduler == schema.Priority {
		shown.Queue = &joined
	}
	return shown
}
