package failure

import (
	"cmp"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// backlogLimits lists the buffers, the memories and the groups' budgets of a network.
func backlogLimits(spec *schema.Network) []engine.Goal {
	return slices.DeleteFunc(engine.Budgets(spec), func(goal engine.Goal) bool { return goal.Target.OfFlow() })
}

// backlogGoals is backlogLimits after a failure. Detours may bring in more.
func backlogGoals(spec *schema.Network) []engine.Goal {
	goals := backlogLimits(spec)
	for k := range goals {
		goals[k].Target.Kind |= engine.AfterFailure
	}
	return goals
}

// holdBacklogs holds each backlog that the touched flows are part of against its limit.
func (t *trial) holdBacklogs(a *aftermath, failed *rerouted, touched []bool) {
	spec := failed.Spec
	atServer := make([]bool, len(spec.Servers))
	atNode := make([]bool, len(spec.Nodes))
	for i := range spec.Flows {
		if !touched[failed.origins[i]] {
			continue
		}
		for _, path := range spec.Flows[i].Paths {
			for _, j := range path.Servers {
				atServer[j] = true
			}
			for _, node := range spec.NodesOf(path) {
				atNode[node] = true
			}
		}
	}
	isTouched := func(target engine.Target) bool {
		if target.Kind == engine.NodeBacklog {
			return atNode[target.Index]
		}
		return atServer[engine.ServerOf(spec, target)]
	}
	for _, there := range backlogLimits(spec) {
		if !isTouched(there.Target) || !t.all && failed.Within(there.Target, there.Budget.Value) {
			continue
		}
		goal := engine.Goal{Target: engine.BacklogAfterFailure(t.intact.Spec, spec, there.Target), Budget: there.Budget}
		a.raise(goal, failed, there.Target, t.intactBacklog(goal.Target))
	}
}

// intactBacklog is what a failure must add to, to be to blame. An overflow that
// is there without any has a finding of its own.
func (t *trial) intactBacklog(target engine.Target) float64 {
	if target.OnDetour() {
		return 0
	}
	return t.intact.Bound(target.Intact()).Value
}

// withDetourGoals adds to the goals of the intact network's backlogs those that only some bounds have.
func withDetourGoals(goals []engine.Goal, bounds map[engine.Target][]Bound) []engine.Goal {
	goals = slices.Clone(goals)
	for target, own := range bounds {
		if target.OnDetour() {
			goals = append(goals, own[0].Goal)
		}
	}
	slices.SortFunc(goals, func(a, b engine.Goal) int {
		return cmp.Or(cmp.Compare(a.Target.Intact().Kind, b.Target.Intact().Kind), cmp.Compare(a.Target.Kind, b.Target.Kind), cmp.Compare(a.Target.Index, b.Target.Index))
	})
	return goals
}
