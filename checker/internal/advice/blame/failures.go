package blame

import "nclint/checker/internal/engine"

// Locate gives the network in which a target has its bound, and the target there.
// After a failure, that is the worst one. It is nil if there is no such network.
func Locate(e *engine.Engine, t engine.Target) (*engine.Engine, engine.Target) {
	if !t.Failed() {
		return e, t
	}
	if worst := worstFailure(e, t); worst != nil {
		return worst.In()
	}
	return nil, t
}

// worstFailure is the failure that raises a bound most. It is nil for a flow without a budget for failures.
func worstFailure(e *engine.Engine, t engine.Target) *engine.FailureBound {
	if worst := e.FailureOverruns().Worst(t); worst != nil {
		return worst
	}
	return e.WorstFailures().Worst(t)
}
