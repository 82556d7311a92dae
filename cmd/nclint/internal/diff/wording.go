package diff

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"nclint/cmd/nclint/internal/bounds"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
)

// verdicts are sentences on stability, and on each method whose verdict changed.
func (d *Diff) verdicts() []string {
	was, is := d.old.Analysis.Stability, d.new.Analysis.Stability
	lines := []string{fmt.Sprintf("Stability: %s, as before.", is)}
	if d.alone {
		lines[0] = fmt.Sprintf("Stability: %s.", is)
	} else if was != is {
		lines[0] = fmt.Sprintf("Stability: was %s, is now %s.", was, is)
	}
	// Without a cycle, a method can only agree with the verdict, or fail to cross a port.
	if was == is && len(d.old.Analysis.Cycles)+len(d.new.Analysis.Cycles) == 0 {
		return lines
	}
	for stable, verb := range []string{"No longer", "Now"} {
		var names []string
		for _, method := range d.methods {
			if method.New == (stable == 1) {
				names = append(names, string(method.Name))
			}
		}
		if len(names) > 0 {
			lines = append(lines, fmt.Sprintf("%s proved stable by: %s.", verb, strings.Join(names, ", ")))
		}
	}
	return lines
}

// inputsSummary is a sentence, if any input changed.
func (d *Diff) inputsSummary() []string {
	if len(d.inputs) == 0 {
		return nil
	}
	return []string{tally("Inputs", inputStatuses, countStatuses(d.inputs))}
}

// summary is a sentence each on the budgets and the ignores, if any changed, and one on the bounds.
func (d *Diff) summary() []string {
	var lines []string
	if len(d.budgets) > 0 {
		lines = append(lines, tally("Budgets and buffers", budgetStatuses, countStatuses(d.budgets)))
	}
	if len(d.ignores) > 0 {
		lines = append(lines, tally("Ignores", ignoreStatuses, countStatuses(d.ignores)))
	}
	return append(lines, d.boundsSummary())
}

func countStatuses[T interface{ status() string }](changes []T) map[string]int {
	counts := map[string]int{}
	for _, c := range changes {
		counts[c.status()]++
	}
	return counts
}

func tally(label string, statuses []string, counts map[string]int) string {
	var parts []string
	for _, status := range statuses {
		if counts[status] > 0 {
			parts = append(parts, fmt.Sprint(counts[status], " ", status))
		}
	}
	return label + ": " + strings.Join(parts, ", ") + "."
}

func (d *Diff) boundsSummary() string {
	if d.alone {
		return fmt.Sprintf("Bounds over their budgets: %d.", len(d.changes))
	}
	counts := countStatuses(d.changes)
	counts["unchanged"] += d.unchanged
	summary := tally("Bounds", []string{"rose", "fell", "added", "removed", "unchanged"}, counts)
	switch {
	case !d.Fails():
		return summary
	case d.lessStable():
		return summary + " Failed: the verdict on stability got worse."
	default:
		return fmt.Sprintf("%s Failed: %s rose by more than %.6g%%.", summary, wording.Count(d.tooHigh(), "bound"), *d.allowed*100)
	}
}

func (c change) status() string {
	switch {
	case c.old == nil:
		return "added"
	case c.new == nil:
		return "removed"
	case c.rise() > tolerance.Relative:
		return "rose"
	case c.rise() < -tolerance.Relative:
		return "fell"
	default:
		return "unchanged"
	}
}

// amount holds one of the two readings against the latest budget.
func (c change) amount(r *reading) bounds.Amount {
	return bounds.Amount{Value: r.bound, Limit: cmp.Or(c.new, c.old).budget, IsTime: c.IsTime}
}

// column has the unit for the bounds that changed.
func (d *Diff) column() *bounds.Column {
	column := new(bounds.Column)
	for _, c := range d.changes {
		for _, r := range []*reading{c.old, c.new} {
			if r != nil && c.Quantity != fatalLinks {
				column.Add(c.amount(r))
			}
		}
	}
	return column
}

// cells are the old bound, the new one, the change and the budget.
func (c change) cells(column *bounds.Column) []string {
	format := func(r *reading) string {
		switch {
		case r == nil:
			return "-"
		case c.Quantity == fatalLinks:
			return fmt.Sprint(r.bound)
		default:
			return column.Text(c.amount(r))
		}
	}
	movement := c.movement()
	if c.heldBack != "" {
		movement += " (source changed)"
	}
	return []string{format(c.old), format(c.new), movement, c.budget(column)}
}

func (c change) movement() string {
	switch percent := 100 * c.rise(); {
	case math.IsNaN(percent), math.IsInf(percent, 1), math.IsInf(c.old.bound, 1), math.Abs(percent) <= 100*tolerance.Relative:
		return c.status()
	case math.Abs(percent) < 0.1:
		return fmt.Sprintf("%+.1g%%", percent)
	default:
		return fmt.Sprintf("%+.1f%%", percent)
	}
}

func (c change) budget(column *bounds.Column) string {
	switch {
	case c.new == nil:
		return ""
	case c.new.budget == nil && c.old.exceeded():
		return "removed"
	case c.new.budget == nil:
		return ""
	}
	budget := column.Limit(c.amount(c.new))
	switch {
	case c.new.exceeded() && c.old.exceeded():
		return budget + ", still exceeded"
	case c.new.exceeded() && c.old == nil:
		return budget + ", exceeded"
	case c.new.exceeded():
		return budget + ", now exceeded"
	case c.old.exceeded():
		return budget + ", now met"
	default:
		return budget
	}
}
