package lsp

import (
	"context"
	"slices"
	"time"

	"nclint/checker"
)

// Where the full analysis is slow, a draft by the quick methods stands in for
// it. Their bounds are never lower, so a draft has every missed budget, and may
// have some that the full analysis then clears. The times count from the keystroke.
const (
	draftStart = 20 * time.Millisecond
	draftDue   = 60 * time.Millisecond
	// firstDraftDue is for a file that has just been opened, where nobody is typing.
	firstDraftDue = time.Second
)

// A draftHistory keeps drafts from making findings flicker.
type draftHistory struct {
	// cleared holds what the last draft found, and the full analysis did not.
	cleared map[claim]bool
	// behind is the draft of the text whose full findings are on the screen, if they are.
	behind []checker.Finding
}

// A claim is a finding without its bound, which the methods differ on.
type claim struct {
	rule, subject string
	limit         float64
}

func claimOf(finding checker.Finding) claim {
	c := claim{rule: finding.Rule, subject: finding.Subject}
	if finding.Goal != nil && finding.Goal.Budget != nil {
		c.limit = finding.Goal.Budget.Value
	}
	return c
}

// findWithDraft shows the findings of the full analysis, and before them a draft if they are late.
func (s *server) findWithDraft(j *job, r *run) ([]checker.Finding, error) {
	waiting, arrived := context.WithCancel(r.ctx)
	defer arrived()
	// The lock protects draft.
	var draft []checker.Finding
	go s.safely(func() error { //nolint:errcheck // Whatever fails here fails in the full analysis too.
		if !sleepUntil(waiting, r.started.Add(draftStart)) {
			return nil
		}
		quick := r.solved.Quick()
		if quick == nil {
			return nil
		}
		found, err := quick.Findings(r.spec.Rules)
		due := firstDraftDue
		s.ifCurrent(r, func() {
			if draft = found; j.report != nil {
				due = draftDue
			}
		})
		if err == nil && sleepUntil(waiting, r.started.Add(due)) {
			s.ifCurrent(r, func() {
				if waiting.Err() == nil && !j.drafts.repeats(found) {
					j.drafts.behind = nil
					s.put(j, j.drafts.report(r, found))
				}
			})
		}
		return err
	})

	findings, err := r.solved.Findings(r.spec.Rules)
	if arrived(); err == nil {
		report := r.reportOf(findings)
		s.ifCurrent(r, func() {
			s.put(j, report)
			j.drafts.settle(draft, findings)
		})
	}
	return findings, err
}

func sleepUntil(ctx context.Context, deadline time.Time) bool {
	select {
	case <-time.After(time.Until(deadline)):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}

// repeats says that a draft has no news, so that the better findings on the screen can stay.
func (h *draftHistory) repeats(draft []checker.Finding) bool {
	return h.behind != nil && slices.EqualFunc(draft, h.behind, func(a, b checker.Finding) bool {
		return a.Message == b.Message && a.Severity == b.Severity
	})
}

// report makes a mere hint of what the full analysis cleared last time.
func (h *draftHistory) report(r *run, draft []checker.Finding) report {
	report := r.reportOf(nil)
	for _, finding := range draft {
		doc, d := r.diagnosticOf(finding)
		if h.cleared[claimOf(finding)] {
			d.Severity, d.Message = severityHint, "still being checked: "+finding.Message
		}
		report.add(doc, d)
	}
	return report
}

// settle learns from the full findings of a text, and from its draft if that was ready.
func (h *draftHistory) settle(draft, full []checker.Finding) {
	if h.behind = draft; draft != nil {
		h.cleared = map[claim]bool{}
	}
	for _, finding := range draft {
		h.cleared[claimOf(finding)] = true
	}
	for _, finding := range full {
		delete(h.cleared, claimOf(finding))
	}
}
