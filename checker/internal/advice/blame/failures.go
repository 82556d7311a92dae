package blame

import (
	"nclint/checker/internal/engine"
	"nclint/checker/internal/failure"
	"nclint/checker/internal/solved"
)

// Locate gives the network in which a target has its bound, and the target there.
// After a failure, that is the worst one. It is nil if there is no such network.
func Locate(e *solved.Network, t engine.Target) (*solved.Network, engine.Target) {
	if !t.Failed() {
		return e, t
	}
	if worst := worstFailure(e, t); worst != nil {
		if failed, target := worst.In(); failed != nil {
			return solved.With(failed), target
		}
	}
	return nil, t
}

// worstFailure is the failure that raises a bound most. It is nil for a flow
// without a budget for failures, and for a backlog without a limit.
func worstFailure(e *solved.Network, t engine.Target) *failure.Bound {
	if worst := e.Failures.Overruns().Worst(t); worst != nil {
		return worst
	}
	return e.Failures.Worst().Worst(t)
}
