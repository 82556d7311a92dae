package remedy

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// policerOptions only raises the policer: that costs nothing, and changes no bound. A finding
// gets it from RaiseLimit, so it is an option only to make room for another change.
func (p Planner) policerOptions(d *blame.Diagnosis) []Option {
	n := p.network
	if !n.combines {
		return nil
	}
	propose := func(int) (Proposal, bool) { return p.RaiseLimit(d.Goal, burstNeeded(n.Network, d.Goal.Target)) }
	return []Option{{Kind: Shaper, Steps: 1, Propose: propose, Harmless: true, Likely: true}}
}

// burstNeeded is that of a policer, with or without a failure.
func burstNeeded(e *solved.Network, t engine.Target) float64 {
	burst := e.Bound(t.Intact()).Value
	if worst := e.Failures.Overruns().Worst(engine.Target{Kind: t.Kind | engine.AfterFailure, Index: t.Index}); worst != nil {
		burst = max(burst, worst.Value)
	}
	return burst
}

// raisePolicedRate gives a policer that is slower than its flow the flow's rate, and the burst that it then needs.
func (p Planner) raisePolicedRate(t engine.Target) (raised Proposal, ok bool) {
	n := p.network
	stated := engine.PolicerOf(n.Spec, t)
	if !n.text.set(&raised, stated.Rate, n.MeteredRate(t), true) {
		return raised, false
	}
	spec, err := n.text.editor.Network(n.Context(), slices.Concat(n.made, raised.Changes))
	if err != nil {
		return raised, false
	}
	faster, err := n.For(spec, false)
	if err != nil {
		return raised, false
	}
	burst := burstNeeded(faster, t)
	if math.IsInf(burst, 1) {
		return raised, false
	}
	subject := engine.SubjectOf(n.Spec, t)
	raised.Message = n.text.describeChange(fmt.Sprintf("%s's policed rate at %s", subject.Name, subject.Destination), stated.Rate, raised.after(stated.Rate))
	if burst > stated.Burst.Value {
		if !n.text.set(&raised, stated.Burst, burst, true) {
			return raised, false
		}
		raised.Message += ", and the burst to " + raised.after(stated.Burst).text
	}
	return p.forFlowAlone(raised, t, stated), true
}

// forFlowAlone keeps a repair from raising the policers that share this one's text, since they may need other values.
func (p Planner) forFlowAlone(raised Proposal, t engine.Target, stated *schema.Policer) Proposal {
	n := p.network
	if !n.combines || n.text.uses[stated.Rate.Span].owners < 2 && n.text.uses[stated.Burst.Span].owners < 2 {
		return raised
	}
	subject := engine.SubjectOf(n.Spec, t)
	own := Proposal{Message: fmt.Sprintf("raise %s's policed rate at %s to %s", subject.Name, subject.Destination, raised.after(stated.Rate).text)}
	own.Changes = []schema.Change{{Path: pathToPolicer(subject, "rate"), Value: raised.after(stated.Rate).text, Alone: true}}
	if raised.Sets(stated.Burst) {
		burst := raised.after(stated.Burst).text
		own.Changes = append(own.Changes, schema.Change{Path: pathToPolicer(subject, "burst"), Value: burst, Alone: true})
		own.Message += ", and the burst to " + burst
	}
	if !n.text.canWrite(own.Changes...) {
		return raised
	}
	return own
}

func pathToPolicer(subject engine.Subject, field string) []string {
	return []string{"flows", subject.Name, "policers", subject.Destination, field}
}
