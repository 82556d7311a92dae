package engine

import (
	"nclint/schema"
)

// Budgets lists every budget, buffer and policer of a spec.
func Budgets(spec *schema.Network) []Goal {
	var goals []Goal
	add := func(kind TargetKind, index int, budget *schema.Quantity) {
		if budget != nil {
			goals = append(goals, Goal{Target: Target{Kind: kind, Index: index}, Budget: budget})
		}
	}
	for i := range spec.Flows {
		add(FlowDelay, i, spec.Flows[i].Budget.Delay)
		add(FlowArrival, i, spec.Flows[i].Budget.ArriveBy)
		add(FlowJitter, i, spec.Flows[i].Budget.Jitter)
		add(FlowBacklog, i, spec.Flows[i].Budget.Backlog)
		for _, policer := range spec.Flows[i].Policers {
			add(PolicerBurst, PolicerTarget(spec, i, policer.Node).Index, policer.Burst)
		}
	}
	for j := range spec.Servers {
		add(ServerBacklog, j, spec.Servers[j].Buffer)
	}
	for k := range spec.Queues {
		add(QueueBacklog, k, spec.Queues[k].Buffer)
	}
	for g := range spec.Groups {
		add(GroupBacklog, g, spec.Groups[g].Budget.Backlog)
	}
	for k, deadline := range spec.Deadlines {
		add(DestinationDelay, k, deadline.Delay)
	}
	for n, ports := range portsByNode(spec) {
		if len(ports) > 0 {
			add(NodeBacklog, n, spec.Nodes[n].Memory)
		}
	}
	return goals
}
