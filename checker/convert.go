package checker

import (
	"nclint/checker/internal/advice"
	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/advice/search"
	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// The packages behind this one have their own types, which are free to change.

// each converts a list, and keeps nil.
func each[From, To any](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}
	converted := make([]To, len(list))
	for k, item := range list {
		converted[k] = convert(item)
	}
	return converted
}

func (t Target) internal() engine.Target {
	return engine.Target{Kind: engine.TargetKind(t.Kind), Index: t.Index}
}

func (g Goal) internal() engine.Goal {
	return engine.Goal{Target: g.Target.internal(), Budget: g.Budget}
}

func targetFrom(t engine.Target) Target { return Target{TargetKind(t.Kind), t.Index} }

func goalFrom(g engine.Goal) Goal { return Goal{targetFrom(g.Target), g.Budget} }

func boundFrom(b engine.Bound) Bound { return Bound{b.Value, Method(b.Method), b.Exact} }

func verdictFrom(v diagnosis.Verdict) Verdict {
	return Verdict{Method(v.Method), v.Stable, v.SpectralRadius}
}

func overrunFrom(o solved.Overrun) Overrun {
	overrun := Overrun{Goal: goalFrom(o.Goal), Bound: boundFrom(o.Bound), Path: o.Path, Server: o.Server}
	if o.Cause != nil {
		overrun.Reason = o.Cause.Reason
	}
	return overrun
}

func flowFrom(f engine.FlowBounds) FlowBounds {
	return FlowBounds{
		Delay: boundFrom(f.Delay), Backlog: boundFrom(f.Backlog), Paths: each(f.Paths, boundFrom),
		LeastDelay: f.LeastDelay, Jitter: boundFrom(f.Jitter), Policers: each(f.Policers, boundFrom),
		Hops: each(f.Hops, func(h engine.Hop) Hop { return Hop{h.Server, boundFrom(h.Backlog), h.Delay} }),
	}
}

func queueFrom(q diagnosis.QueueBounds) QueueBounds {
	return QueueBounds{q.Server, q.Priority, Load(q.Load), q.Delay, boundFrom(q.Backlog), (*Credit)(q.Credit), q.Fails}
}

func limitFrom(l blame.Limit) Limit { return Limit{l.Factor, targetFrom(l.Target), l.Cycle} }

func fixFrom(f search.Fix) Fix {
	return Fix{f.Message, each(f.Edits, func(e schema.Edit) Edit { return Edit(e) })}
}

func explanationFrom(x advice.Explanation) Explanation {
	return Explanation{
		Bound: boundFrom(x.Bound), Path: x.Path, Server: x.Server, Cause: (*Cause)(x.Cause), Miss: x.Miss, Unclocked: x.Unclocked,
		Shares: each(x.Shares, func(s blame.Share) Share { return Share{ShareKind(s.Kind), s.Name, s.Value, s.Stated, s.Frames} }),
		Budget: x.Budget, Exceeded: x.Exceeded, Fixes: each(x.Fixes, fixFrom), Rerouted: reroutedFrom(x.Failure),
	}
}
