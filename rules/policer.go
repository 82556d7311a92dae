package rules

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker"
	"nclint/internal/policing"
	"nclint/internal/wording"
	"nclint/schema"
)

func policer() checker.Rule {
	return checker.Rule{
		Name:     "policer",
		Summary:  "A policer may drop frames of a flow that keeps to its spec.",
		Severity: checker.Error,
		Doc: `Flags one of a flow's policers whose rate is below the flow's, or whose burst is
too small for the frames as they come to its node.

Frames bunch on their way: one is held up, and the next is not. So a meter that
is set to what the source sends drops good frames, and the further from the
source it is, the more it needs. It counts frames with their padding, without
the overhead, and every copy that comes to its node.

Raise the burst to what the finding gives. A higher rate needs less burst.
nclint analyze --meters lists what each flow needs at each node.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.PolicerBurst) {
				pass.Report(policerFinding(pass, o))
			}
		},
	}
}

func policerFinding(pass *checker.Pass, o checker.Overrun) checker.Finding {
	network := pass.Network
	target := o.Goal.Target
	i := target.Flow(network)
	flow := &network.Flows[i]
	stated := target.Policer(network)
	node := network.Nodes[stated.Node].Name
	help := explainHint(network, "flow", flow.Name, " --policer "+wording.ShellWord(node))
	finding := overrun(pass, o, entries(schema.FlowEntry, i), flow.Name+"'s burst at "+node, "policed burst", help)
	finding.Subject = fmt.Sprintf("flow %s at %s", flow.Name, node)
	drops := fmt.Sprintf("%s's policer at %s may drop frames", flow.Name, node)
	if !math.IsInf(o.Bound.Value, 1) {
		finding.Message = fmt.Sprintf("%s: it needs a burst of %s, and has %s (method %s)", drops, stated.Burst.Format(o.Bound.Value), stated.Burst, o.Bound.Method)
		finding.Fixes = deployedFix(pass, target, stated.Rate.Value, o.Bound.Value)
	} else if needed := pass.Meter(target); !policing.Covers(stated.Rate.Value, needed.Rate) {
		finding.Span = stated.Rate.Span
		finding.Subject += " rate"
		finding.Measure = needed.Rate
		finding.Message = fmt.Sprintf("%s: its rate of %s is below the %s that it counts, so no burst is enough", drops, stated.Rate, stated.Rate.Format(needed.Rate))
		finding.Help = "raise its rate, or have the flow send less; it counts frames with their padding, and without the overhead"
		finding.Fixes = deployedFix(pass, target, needed.Rate, needed.Burst)
	}
	if copies := policing.Copies(network, flow, stated.Node); copies > 1 {
		finding.Related = append(finding.Related, checker.Related{
			Span: stated.Span, Message: fmt.Sprintf("%d copies of each frame come to %s, and it counts them all", copies, node),
		})
	}
	return finding
}

// failureFix is deployedFix for a policer that only a failure makes too small. Otherwise its own finding has the fix.
func failureFix(pass *checker.Pass, target checker.Target) []checker.Fix {
	stated := target.Policer(pass.Network)
	isOwn := func(o checker.Overrun) bool { return o.Goal.Target == target }
	if !stated.Deployed || slices.ContainsFunc(pass.Overruns(checker.PolicerBurst), isOwn) {
		return nil
	}
	return deployedFix(pass, target, stated.Rate.Value, stated.Burst.Value)
}

// deployedFix rewrites a meter of a port's config, where the search for fixes does not reach.
// The new values change no bound, so they are sure to do. It allows for the failures that are known to need more.
func deployedFix(pass *checker.Pass, target checker.Target, rate, burst float64) []checker.Fix {
	stated := target.Policer(pass.Network)
	if !stated.Deployed || math.IsInf(burst, 1) {
		return nil
	}
	for _, after := range pass.Failures().Bounds {
		if after.Goal.Target == (checker.Target{Kind: target.Kind | checker.AfterFailure, Index: target.Index}) && !math.IsInf(after.Bound.Value, 1) {
			burst = max(burst, after.Bound.Value)
		}
	}
	var fix checker.Fix
	var parts []string
	for _, setting := range []struct {
		name, unit    string
		stated        *schema.Quantity
		least, inUnit float64
	}{{"rate", "bps", stated.Rate, rate, 1}, {"burst", "B", stated.Burst, burst, 8}} {
		if policing.Trimmed(setting.least) <= setting.stated.Value {
			continue
		}
		if _, _, writable := setting.stated.Rewrite(setting.least, true); !writable {
			return nil
		}
		whole := fmt.Sprintf("%.0f", math.Ceil(policing.Trimmed(setting.least)/setting.inUnit))
		fix.Edits = append(fix.Edits, checker.Edit{Span: setting.stated.Span, Text: whole})
		parts = append(parts, "its "+setting.name+" to "+whole+setting.unit)
	}
	if len(parts) == 0 {
		return nil
	}
	fix.Message = "raise " + wording.Join(parts, "and")
	return []checker.Fix{fix}
}
