// Package variant builds the network that a spec would state after some changes,
// and compares it with the one before.
package variant

import (
	"errors"
	"slices"

	"nclint/checker/internal/solved"
	"nclint/internal/longterm"
	"nclint/schema"
)

// Build gives the network that an editor's text would state after changes. It
// refuses one that would only hide a finding of base. quick leaves out the linear programs.
func Build(base *solved.Network, editor *schema.Editor, changes []schema.Change, quick bool) (*solved.Network, error) {
	spec, err := editor.Network(base.Context(), changes)
	if err != nil {
		return nil, err
	}
	for i := range spec.Flows {
		if burstBelowPacket(&spec.Flows[i]) && !burstBelowPacket(&base.Spec.Flows[i]) {
			return nil, errors.New("a burst would fall below its packet")
		}
	}
	if hidesWait(base.Spec, spec) {
		return nil, errors.New("a wait would move to a source, where no budget counts it")
	}
	if len(spec.Unmodelled) > len(base.Spec.Unmodelled) {
		return nil, errors.New("the bounds would leave something out")
	}
	if isFarFaster(base.Spec, spec) {
		return nil, errors.New("that is another network, and no fix for this one")
	}
	if escapesCheck(base.Spec, spec) {
		return nil, errors.New("a backlog would no longer be checked")
	}
	if shedsLoad(base.Spec, spec) {
		return nil, errors.New("a flow would be lost after a failure, and its load would no longer count")
	}
	return base.For(spec, quick)
}

func burstBelowPacket(flow *schema.Flow) bool {
	return flow.MaxPacket != nil && slices.ContainsFunc(flow.Arrival, func(piece schema.TokenBucket) bool {
		return piece.Burst.Value < flow.MaxPacket.Value
	})
}

// hidesWait says that a flow that minds its delay would send the same data in
// smaller bursts, if only because it shares the text of a flow that does not mind.
func hidesWait(from, to *schema.Network) bool {
	for i := range from.Flows {
		if hasSmallerBursts(&from.Flows[i], &to.Flows[i]) && MindsDelay(from, i) {
			return true
		}
	}
	return false
}

func hasSmallerBursts(from, to *schema.Flow) bool {
	if from.Period != nil {
		return to.Period.Value < from.Period.Value
	}
	return !slices.EqualFunc(from.Arrival, to.Arrival, func(a, b schema.TokenBucket) bool { return b.Burst.Value >= a.Burst.Value })
}

// MindsDelay says that a flow has a budget for its delay, its jitter or its arrival.
func MindsDelay(spec *schema.Network, i int) bool {
	budget := &spec.Flows[i].Budget
	return budget.Delay != nil || budget.Jitter != nil || budget.ArriveBy != nil ||
		slices.ContainsFunc(spec.Deadlines, func(deadline schema.Deadline) bool { return deadline.Flow == i })
}

// mostSpeedup is the factor on a server's rate beyond which nobody would call it the same network.
const mostSpeedup = 100

func isFarFaster(from, to *schema.Network) bool {
	for j := range from.Servers {
		k, exists := SameServer(from, to, j)
		if !exists {
			continue
		}
		before := longterm.Rate(&from.Servers[j]).Value
		if longterm.Rate(&to.Servers[k]).Value > mostSpeedup*before {
			return before > 0
		}
	}
	return false
}

// buildWork is what it costs to build one hop, server or entry of a gate list, in units of fixpoint.System.Work.
const buildWork = 300

// Cost is the work of building a network and of solving it so far.
func Cost(e *solved.Network) int64 {
	size := len(e.Net.Hops) + len(e.Net.Servers)
	for j := range e.Spec.Servers {
		if gates := e.Spec.Servers[j].Gates; gates != nil {
			size += len(gates.Entries)
		}
	}
	return buildWork*int64(size) + e.Work()
}
