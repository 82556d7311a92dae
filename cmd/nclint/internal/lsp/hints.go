package lsp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/schema"
)

// A heldLimit is one written budget or buffer, which a class or an alias may give to many.
type heldLimit struct {
	limit *schema.Quantity
	count int
	// worst is the highest bound that is held to it, and afterFailure that once a link has failed.
	worst, afterFailure float64
}

// inlayHints puts the bound after each budget and buffer.
func (v *view) inlayHints(ctx context.Context, params documentParams) ([]inlayHint, error) {
	var limits []*heldLimit
	at := map[schema.Span]*heldLimit{}
	for _, r := range v.runs {
		analysis, err := r.analysis(ctx)
		if err != nil || analysis == nil {
			// The worst of only some of the specs would be no bound.
			return []inlayHint{}, err
		}
		held := func(limit *schema.Quantity) *heldLimit {
			span := limit.Span
			if span.File = r.fileOf(span.File).key; at[span] == nil {
				if at[span] = (&heldLimit{limit: limit}); span.File == v.key {
					limits = append(limits, at[span])
				}
			}
			return at[span]
		}
		for _, goal := range checker.Budgets(r.network()) {
			h := held(goal.Budget)
			h.count, h.worst = h.count+1, max(h.worst, boundOf(r.network(), analysis, goal.Target))
		}
		for _, after := range slices.Concat(boundsAfterFailure(r.network(), analysis), analysis.Failures.Backlogs) {
			if after.Goal.Budget != nil {
				h := held(after.Goal.Budget)
				h.afterFailure = max(h.afterFailure, after.Bound.Value)
			}
		}
	}
	hints := []inlayHint{}
	for _, h := range limits {
		if span := h.limit.Span; span.EndLine > params.Range.Start.Line && span.EndLine <= params.Range.End.Line+1 {
			end := v.offsetAt(span.EndLine, span.EndColumn)
			if rest := v.content[end:]; strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, "'") {
				end++
			}
			hints = append(hints, inlayHint{v.position(end), h.label(), true})
		}
	}
	return hints, nil
}

func (h *heldLimit) label() string {
	label := "bound " + h.limit.Format(h.worst)
	if math.IsInf(h.worst, 1) {
		label = "no bound"
	}
	if h.count == 0 {
		// Only detours use its port.
		return "bound " + h.limit.Format(h.afterFailure) + " after a failure"
	}
	if h.count > 1 {
		label += fmt.Sprintf(" (worst of %d)", h.count)
	}
	if h.afterFailure > h.worst {
		label += ", " + h.limit.Format(h.afterFailure) + " after a failure"
	}
	return label
}

func boundOf(network *schema.Network, analysis *checker.Analysis, target checker.Target) float64 {
	switch k := target.Index; target.Kind {
	case checker.FlowDelay:
		return analysis.Flows[k].Delay.Value
	case checker.FlowArrival:
		return analysis.Flows[k].Arrival.Value
	case checker.FlowJitter:
		return analysis.Flows[k].Jitter.Value
	case checker.FlowBacklog:
		return analysis.Flows[k].Backlog.Value
	case checker.ServerBacklog:
		return analysis.Servers[k].Backlog.Value
	case checker.GroupBacklog:
		return analysis.Groups[k].Value
	case checker.DestinationDelay:
		return analysis.Deadlines[k].Value
	case checker.PolicerBurst:
		return bounds.PolicerBound(network, analysis, target).Value
	case checker.NodeBacklog:
		return analysis.Nodes[k].Value
	case checker.QueueBacklog:
		for _, q := range analysis.Queues {
			if q.Server == network.Queues[k].Server && q.Priority == network.Queues[k].Priority {
				return q.Backlog.Value
			}
		}
	}
	return math.Inf(1)
}

// boundsAfterFailure has no finite bound for a flow that some failure cuts off.
func boundsAfterFailure(network *schema.Network, analysis *checker.Analysis) []checker.FailureBound {
	all, lost := slices.Clone(analysis.Failures.Bounds), bounds.LostWithout(network, analysis)
	for k := range all {
		if len(lost[all[k].Goal.Target.Flow(network)]) > 0 {
			all[k].Bound.Value = math.Inf(1)
		}
	}
	return all
}

func (s *server) refreshHints() {
	if s.client.Workspace.InlayHint.RefreshSupport {
		_, err := s.conn.DispatchCall(s.ctx, "workspace/inlayHint/refresh", nil)
		s.sent(err)
	}
}
