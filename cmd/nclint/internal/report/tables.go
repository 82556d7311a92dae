package report

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/schema"
)

type server struct {
	Name      string           `json:"name"`
	Scheduler schema.Scheduler `json:"scheduler"`
	load
	// Cycle counts from 1, and is 0 for a server in none.
	Cycle   int     `json:"cycle,omitempty"`
	Backlog measure `json:"backlog"`
	// Queues index the document's.
	Queues []int `json:"queues,omitempty"`
}

type flow struct {
	Name     string `json:"name"`
	Priority int    `json:"priority"`
	Paths    []path `json:"paths"`
	// Replicated says that Paths carry copies.
	Replicated bool    `json:"replicated,omitempty"`
	Hops       []hop   `json:"hops,omitempty"`
	Delay      measure `json:"delay"`
	Backlog    measure `json:"backlog"`
	// Gates is set if it crosses any. Only then may it have a Timeline.
	Gates    gating    `json:"gates,omitempty"`
	Timeline *timeline `json:"timeline,omitempty"`
	// Witness is nil for a flow that was left out.
	Witness *witness `json:"witness,omitempty"`
	// All flows have these, or none.
	Jitter     *measure `json:"jitter,omitempty"`
	LeastDelay *amount  `json:"leastDelay,omitempty"`
}

// measure is nil for a jitter that is not shown.
func (f *flow) measure(kind checker.TargetKind) *measure {
	switch kind {
	case checker.FlowDelay:
		return &f.Delay
	case checker.FlowJitter:
		return f.Jitter
	default:
		return &f.Backlog
	}
}

type group struct {
	Name    string  `json:"name"`
	At      int     `json:"at"`
	Flows   int     `json:"flows"`
	Backlog measure `json:"backlog"`
}

func (b *builder) addServers() {
	for j, result := range b.analysis.Servers {
		stated := &b.network.Servers[j]
		b.doc.Servers = append(b.doc.Servers, server{
			Name: printable.Text(stated.Name), Scheduler: stated.Scheduler, load: loadOf(result.Load),
			Backlog: b.measure(checker.Target{Kind: checker.ServerBacklog, Index: j}, result.Backlog, stated.Buffer),
		})
	}
	for k, cycle := range b.analysis.Cycles {
		for _, j := range cycle {
			b.doc.Servers[j].Cycle = k + 1
		}
	}
}

func (b *builder) addFlows() {
	b.ranked = b.rankFlows()
	if len(b.ranked) > b.scope.flows {
		b.omit(fmt.Sprintf("Only the %d flows nearest to their budgets are listed, of %d; `nclint analyze` prints all.", b.scope.flows, len(b.ranked)))
		b.ranked = b.ranked[:b.scope.flows]
	}
	b.listed = slices.Sorted(slices.Values(b.ranked))
	timed := bounds.ShowsJitter(b.network)
	least := func(i int) bounds.Amount { return leastDelay(b.analysis.Flows[i].LeastDelay) }
	leastDelays := bounds.ColumnOf(b.listed, least)
	for _, i := range b.listed {
		stated, result := &b.network.Flows[i], &b.analysis.Flows[i]
		f := flow{
			Name: printable.Text(stated.Name), Priority: stated.Priority, Paths: pathsOf(b.network, stated, result), Replicated: stated.Replicated,
			Delay:   b.measure(checker.Target{Kind: checker.FlowDelay, Index: i}, result.Delay, stated.Budget.Delay),
			Backlog: b.measure(checker.Target{Kind: checker.FlowBacklog, Index: i}, result.Backlog, stated.Budget.Backlog),
		}
		if timed {
			f.Jitter = new(b.measure(checker.Target{Kind: checker.FlowJitter, Index: i}, result.Jitter, stated.Budget.Jitter))
			f.LeastDelay = &amount{number(result.LeastDelay), leastDelays.Text(least(i))}
		}
		b.doc.Flows = append(b.doc.Flows, f)
	}
	b.doc.Tightest, _ = b.row(b.ranked[0])
}

// row is where the document has one of the network's flows, if it does.
func (b *builder) row(flow int) (int, bool) { return slices.BinarySearch(b.listed, flow) }

// rankFlows orders flows by how much of a budget they use, and then by delay.
func (b *builder) rankFlows() []int {
	ranked, used := make([]int, len(b.network.Flows)), make([]float64, len(b.network.Flows))
	for i, result := range b.analysis.Flows {
		limits := b.network.Flows[i].Budget
		ranked[i], used[i] = i, max(usage(result.Delay, limits.Delay), usage(result.Jitter, limits.Jitter), usage(result.Backlog, limits.Backlog))
		if result.Arrival != nil {
			used[i] = max(used[i], usage(*result.Arrival, limits.ArriveBy))
		}
	}
	slices.SortStableFunc(ranked, func(i, k int) int {
		return cmp.Or(cmp.Compare(used[k], used[i]), cmp.Compare(b.analysis.Flows[k].Delay.Value, b.analysis.Flows[i].Delay.Value))
	})
	return ranked
}

func (b *builder) addGroups() {
	for g, bound := range b.analysis.Groups {
		stated := &b.network.Groups[g]
		b.doc.Groups = append(b.doc.Groups, group{
			Name: printable.Text(stated.Name), At: stated.At, Flows: len(stated.Flows),
			Backlog: b.measure(checker.Target{Kind: checker.GroupBacklog, Index: g}, bound, stated.Budget.Backlog),
		})
	}
}
