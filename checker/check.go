package checker

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"nclint/schema"
)

// Check runs rules on a network, and gives their findings in order of position.
//
// It applies the spec's ignores, lists a budget that has no bound under the
// finding that says why, and adds causes and fixes. It fails for an unknown
// method, if a rule calls Pass.Fail, or if ctx is done.
func Check(ctx context.Context, network *schema.Network, rules []Rule, options Options) ([]Finding, error) {
	e, err := newEngine(ctx, network, variant{}, options)
	if err != nil {
		return nil, err
	}
	r := &run{
		engine: e, silence: options.Silence, ignores: indexIgnores(network),
		analysis: sync.OnceValue(e.analyze), blamed: sync.OnceValue(e.culprits),
	}
	for _, last := range []bool{false, true} {
		for _, rule := range rules {
			if rule.Last == last && rule.Severity != Off && rule.Run != nil && ctx.Err() == nil {
				rule.Run(&Pass{Network: network, Rule: rule, Rules: rules, run: r})
			}
		}
	}
	if err := cmp.Or(ctx.Err(), r.err); err != nil {
		return nil, err
	}
	slices.SortStableFunc(r.findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Span.File, b.Span.File), cmp.Compare(a.Span.Line, b.Span.Line), cmp.Compare(a.Span.Column, b.Span.Column))
	})
	r.foldConsequences()
	e.advise(r.findings, checkAllowance)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return r.findings, nil
}

// A run is what the passes of one Check share.
type run struct {
	*engine
	analysis func() *Analysis
	blamed   func() []int
	silence  func(Finding) bool
	ignores  *ignoreIndex
	findings []Finding
	err      error
}

func (r *run) report(finding Finding) {
	if !r.ignores.silence(finding) && (r.silence == nil || !r.silence(finding)) {
		r.findings = append(r.findings, finding)
	}
}

// foldConsequences makes one cause give one finding. A budget stays a finding
// of its own if its cause is silenced or matters less, so that it cannot pass.
func (r *run) foldConsequences() {
	causes := map[int]int{}
	for k, finding := range r.findings {
		if goal := finding.Goal; goal != nil && goal.Budget == nil {
			causes[goal.Target.Index] = k
		}
	}
	if len(causes) == 0 {
		return
	}
	folded := make([]bool, len(r.findings))
	for k, finding := range r.findings {
		if finding.Goal == nil || finding.Goal.Budget == nil || !math.IsInf(finding.Measure, 1) {
			continue
		}
		if c, ok := causes[r.culpritFor(finding.Goal.Target, r.blamed())]; ok && r.findings[c].Severity >= finding.Severity {
			r.findings[c].Related = append(r.findings[c].Related, Related{finding.Span, finding.Message})
			folded[k] = true
		}
	}
	kept := r.findings[:0]
	for k, finding := range r.findings {
		if !folded[k] {
			kept = append(kept, finding)
		}
	}
	r.findings = kept
}

func subject(network *schema.Network, entry schema.Entry) string {
	var name string
	switch entry.Kind {
	case schema.ServerEntry:
		name = network.Servers[entry.Index].Name
	case schema.FlowEntry:
		name = network.Flows[entry.Index].Name
	case schema.GroupEntry:
		name = network.Groups[entry.Index].Name
	case schema.NodeEntry:
		name = network.Nodes[entry.Index].Name
	case schema.LinkEntry:
		ends := network.Links[entry.Index].Between
		name = network.Nodes[ends[0]].Name + "<->" + network.Nodes[ends[1]].Name
	default:
		return "network"
	}
	return fmt.Sprintf("%s %s", entry.Kind, name)
}
