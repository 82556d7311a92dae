package checker

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/advice"
	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/schema"
)

// Check runs rules on a network, and gives their findings in order of position.
//
// It applies the spec's ignores, lists a budget that has no bound under the
// finding that says why, lists the ports that fail for one value under the worst
// of them, and adds causes and fixes. It fails if a rule calls
// Pass.Fail. Every fix is verified; which ones the search has time for can
// depend on what was asked before.
func (s *Solved) Check(rules []Rule) ([]Finding, error) {
	r, err := s.folded(rules)
	if err != nil {
		return nil, err
	}
	r.advise()
	return unlessCancelled(s, r.findings)
}

// folded gathers the findings, one for each cause.
func (s *Solved) folded(rules []Rule) (*run, error) {
	r, err := s.run(rules)
	if err == nil {
		r.foldFailures()
		r.foldConsequences()
	}
	return r, err
}

// run gathers the findings that are not silenced, each on its own.
func (s *Solved) run(rules []Rule) (*run, error) {
	network := s.engine.Spec
	r := &run{Solved: s, ignores: indexIgnores(network)}
	for _, last := range []bool{false, true} {
		for _, rule := range rules {
			if rule.Last == last && rule.Severity != Off && rule.Run != nil && s.engine.Err() == nil {
				rule.Run(&Pass{Network: network, Rule: rule, Rules: rules, run: r})
			}
		}
	}
	if err := cmp.Or(s.engine.Err(), r.err); err != nil {
		return nil, err
	}
	slices.SortStableFunc(r.findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Span.File, b.Span.File), cmp.Compare(a.Span.Line, b.Span.Line), cmp.Compare(a.Span.Column, b.Span.Column))
	})
	return r, nil
}

// A run is what the passes of one Check share.
type run struct {
	*Solved
	ignores  *ignoreIndex
	findings []Finding
	err      error
}

func (r *run) report(finding Finding) {
	if !r.ignores.silence(finding) && (r.options.Silence == nil || !r.options.Silence(finding)) {
		r.findings = append(r.findings, finding)
	}
}

// foldConsequences makes one cause give one finding. A budget stays a finding
// of its own if its cause is silenced or matters less, so that it cannot pass.
// What is silenced is gone by now, so no port can silence another.
func (r *run) foldConsequences() {
	causes, worst := map[int]int{}, r.worstAtEachValue()
	folded := make([]bool, len(r.findings))
	for k, finding := range r.findings {
		if finding.Goal == nil || finding.Goal.Budget != nil {
			continue
		}
		j := engine.ServerOf(r.engine.Spec, finding.Goal.Target.internal())
		causes[j] = k
		if w := worst[valueOf(finding)]; r.fallsBehind(finding) && w != k {
			r.findings[w].Related = append(r.findings[w].Related, Related{Span: r.engine.Spec.Servers[j].Span, Message: finding.Message})
			causes[j], folded[k] = w, true
		}
	}
	if len(causes) == 0 {
		return
	}
	for k, finding := range r.findings {
		if finding.Goal == nil || finding.Goal.Budget == nil || !math.IsInf(finding.Measure, 1) || finding.Goal.Target.internal().Failed() {
			continue
		}
		if c, ok := causes[r.engine.Stability.CulpritFor(finding.Goal.Target.internal())]; ok && r.findings[c].Severity >= finding.Severity {
			r.findings[c].Related = append(r.findings[c].Related, Related{Span: finding.Span, Message: finding.Message})
			folded[k] = true
		}
	}
	r.drop(folded)
}

func (r *run) drop(folded []bool) {
	kept := r.findings[:0]
	for k, finding := range r.findings {
		if !folded[k] {
			kept = append(kept, finding)
		}
	}
	r.findings = kept
}

// A faultedValue is a place in the spec that a rule objects to, perhaps for many ports.
type faultedValue struct {
	rule string
	span schema.Span
}

func valueOf(finding Finding) faultedValue { return faultedValue{finding.Rule, finding.Span} }

// worstAtEachValue picks among the findings of servers and queues that fall behind.
func (r *run) worstAtEachValue() map[faultedValue]int {
	worst := map[faultedValue]int{}
	for k, finding := range r.findings {
		if w, seen := worst[valueOf(finding)]; r.fallsBehind(finding) && (!seen || finding.Measure > r.findings[w].Measure) {
			worst[valueOf(finding)] = k
		}
	}
	return worst
}

// fallsBehind says that a finding is of one server or queue that cannot keep up, and not of a cycle.
func (r *run) fallsBehind(finding Finding) bool {
	goal := finding.Goal
	if goal == nil || goal.Budget != nil {
		return false
	}
	load := r.engine.Loads.Server(engine.ServerOf(r.engine.Spec, goal.Target.internal()))
	return goal.Target.Kind == QueueBacklog || load.Overloaded || load.Critical
}

// advise adds causes and fixes to the findings that have a Goal. A budget
// without a bound gets none: they belong to what leaves it so.
func (r *run) advise() {
	var advised []*Finding
	var goals []engine.Goal
	for k := range r.findings {
		if f := &r.findings[k]; f.Goal != nil && (f.Goal.Budget == nil || !math.IsInf(f.Measure, 1)) && (!f.Goal.Target.internal().Failed() || r.isWorstFailure(f)) {
			advised, goals = append(advised, f), append(goals, f.Goal.internal())
		}
	}
	for k, found := range advice.For(r.engine, goals) {
		advised[k].Related = append(advised[k].Related, each(found.Causes, func(cause blame.Cause) Related { return Related(cause) })...)
		advised[k].Fixes = append(advised[k].Fixes, each(found.Fixes, fixFrom)...)
	}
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
		name = network.LinkName(entry.Index)
	default:
		return "network"
	}
	return fmt.Sprintf("%s %s", entry.Kind, name)
}
