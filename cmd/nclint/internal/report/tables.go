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
	Load      number           `json:"load"`
	LoadText  string           `json:"loadText"`
	// Full is true of a critical or overloaded server.
	Full bool `json:"full,omitempty"`
	// Cycle counts from 1, and is 0 for a server in none.
	Cycle   int     `json:"cycle,omitempty"`
	Backlog measure `json:"backlog"`
}

type flow struct {
	Name     string  `json:"name"`
	Priority int     `json:"priority"`
	Paths    []path  `json:"paths"`
	Delay    measure `json:"delay"`
	Backlog  measure `json:"backlog"`
}

type path struct {
	Servers []int  `json:"servers"`
	To      string `json:"to"`
	// Delay is left out for a flow's only path.
	Delay string `json:"delay,omitempty"`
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
			Name: printable.Text(stated.Name), Scheduler: stated.Scheduler,
			Load: number(result.Load.Utilization), LoadText: bounds.Load(result.Load), Full: result.Load.Critical || result.Load.Overloaded,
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
	for _, i := range b.listed {
		stated, result := &b.network.Flows[i], &b.analysis.Flows[i]
		b.doc.Flows = append(b.doc.Flows, flow{
			Name: printable.Text(stated.Name), Priority: stated.Priority, Paths: pathsOf(stated, result),
			Delay:   b.measure(checker.Target{Kind: checker.FlowDelay, Index: i}, result.Delay, stated.Budget.Delay),
			Backlog: b.measure(checker.Target{Kind: checker.FlowBacklog, Index: i}, result.Backlog, stated.Budget.Backlog),
		})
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
		ranked[i], used[i] = i, max(usage(result.Delay, limits.Delay), usage(result.Backlog, limits.Backlog))
	}
	slices.SortStableFunc(ranked, func(i, k int) int {
		return cmp.Or(cmp.Compare(used[k], used[i]), cmp.Compare(b.analysis.Flows[k].Delay.Value, b.analysis.Flows[i].Delay.Value))
	})
	return ranked
}

// pathsOf lists the slowest first.
func pathsOf(stated *schema.Flow, result *checker.FlowBounds) []path {
	order := make([]int, len(stated.Paths))
	for p := range order {
		order[p] = p
	}
	slices.SortStableFunc(order, func(p, q int) int { return cmp.Compare(result.Paths[q].Value, result.Paths[p].Value) })
	paths := make([]path, len(order))
	for k, p := range order {
		paths[k] = path{Servers: stated.Paths[p].Servers, To: printable.Text(stated.Paths[p].Destination)}
		if len(paths) > 1 {
			paths[k].Delay = format(checker.FlowDelay, stated.Budget.Delay, result.Paths[p].Value)
		}
	}
	return paths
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
