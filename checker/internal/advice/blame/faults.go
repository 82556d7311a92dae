package blame

import (
	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
)

// Faults lists the goals without a budget that a network fails: its saturated
// servers and its failing queues. It leaves out cycles, which are dear to judge.
func Faults(e *solved.Network) []engine.Goal {
	var goals []engine.Goal
	for j := range e.Spec.Servers {
		if IsFull(e.Loads.Server(j)) {
			goals = append(goals, engine.Goal{Target: engine.Target{Kind: engine.ServerBacklog, Index: j}})
		}
	}
	for k := range e.Spec.Queues {
		if e.Faults.QueueFails(k) {
			goals = append(goals, engine.Goal{Target: engine.Target{Kind: engine.QueueBacklog, Index: k}})
		}
	}
	return goals
}

// CycleGoal is the goal that a cycle of servers be proved stable.
func CycleGoal(cycle []int) engine.Goal {
	return engine.Goal{Target: engine.Target{Kind: engine.ServerBacklog, Index: cycle[0]}}
}

// IsFull says that a load leaves no capacity to spare.
func IsFull(load diagnosis.Load) bool { return load.Critical || load.Overloaded }

// HasFault says that Faults lists a goal.
func HasFault(e *solved.Network, goal engine.Goal) bool {
	if goal.Target.Kind == engine.QueueBacklog {
		return e.Faults.QueueFails(goal.Target.Index)
	}
	return IsFull(e.Loads.Server(goal.Target.Index))
}

// LoadOf is the load of the server or the queue of a goal without a budget.
func LoadOf(e *solved.Network, goal engine.Goal) diagnosis.Load {
	if goal.Target.Kind == engine.QueueBacklog {
		return e.Loads.Queue(goal.Target.Index)
	}
	return e.Loads.Server(goal.Target.Index)
}
