package blame

import (
	"fmt"
	"strings"

	"nclint/checker/internal/engine"
	"nclint/internal/wording"
	"nclint/schema"
)

// mostCauses is how many shares a finding names.
const mostCauses = 3

// A Cause is a place in the spec that bears on a goal.
type Cause struct {
	Span    schema.Span
	Message string
}

// Causes words the window that a frame may miss, the offsets that are not used, and the largest shares of the bound.
func (d *Diagnosis) Causes() []Cause {
	var causes []Cause
	if d.Window != nil && d.Goal.Budget != nil {
		causes = append(causes, Cause{d.Window.Span, d.Window.String()})
	}
	if d.unclocked != nil {
		causes = append(causes, *d.unclocked)
	}
	for _, share := range d.Shares[:min(len(d.Shares), mostCauses)] {
		percent := twoDigits(100 * share.Value / d.Worst.Value)
		causes = append(causes, Cause{share.Stated.Span, fmt.Sprintf("%s accounts for %s%% of the bound", share.describe(), percent)})
	}
	return causes
}

func (s Share) describe() string {
	switch {
	case s.Kind == GatesShare:
		return fmt.Sprintf("the wait for the gates of %s, whose cycle is %s,", s.Name, s.Stated)
	case s.Kind == PaceShare:
		return fmt.Sprintf("the wait at %s's source, which sends its frames %s apart,", s.Name, s.Stated)
	case s.Kind == OpportunityShare:
		return fmt.Sprintf("the passing of turns on bus %s, whose opportunity is %s,", s.Name, s.Stated)
	case s.Frames > 0:
		return fmt.Sprintf("%s's burst (%s of %s)", s.Name, wording.Count(s.Frames, "frame"), s.Stated)
	default:
		return fmt.Sprintf("%s's %s of %s", s.Name, s.Kind, s.Stated)
	}
}

func twoDigits(percent float64) string {
	const roundsToZero, roundsToTen = 0.05, 9.95
	switch {
	case percent < roundsToZero:
		return "under 0.1"
	case percent < roundsToTen:
		return fmt.Sprintf("%.1f", percent)
	default:
		return fmt.Sprintf("%.0f", percent)
	}
}

// DescribeGoal names the limit of a goal, as in "camera's delay budget".
func DescribeGoal(spec *schema.Network, goal engine.Goal) string {
	subject := engine.SubjectOf(spec, goal.Target)
	// The words that qualify a quantity follow its limit.
	qualifier := strings.TrimPrefix(subject.Words(), subject.Quantity)
	if subject.Limit != "budget" {
		return subject.Name + "'s " + subject.Limit + qualifier
	}
	return fmt.Sprintf("%s's %s budget%s", subject.Name, subject.Quantity, qualifier)
}
