package diff

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/schema"
)

// A budget is a stated budget or buffer.
type budget struct {
	subject
	value *schema.Quantity
}

// A budgetChange has no old value if it was added, and no new one if it was removed.
type budgetChange struct {
	subject
	old, new *schema.Quantity
}

// budgetStatuses are in the order of listing: what lets more pass comes first.
var budgetStatuses = []string{"removed", "loosened", "tightened", "added"}

func budgetsOf(s Side) []budget {
	network := s.Network
	var all []budget
	for _, goal := range checker.Budgets(network) {
		all = append(all, budget{subject{Subject: goal.Target.Subject(network)}, goal.Budget})
	}
	for _, after := range s.Analysis.Failures.Backlogs {
		if after.Goal.Target.Kind&checker.OnDetour != 0 {
			named := after.Goal.Target.Subject(network)
			named.AfterFailure = false // It is the same limit once traffic comes there without a failure.
			all = append(all, budget{subject{named}, after.Goal.Budget})
		}
	}
	for i := range network.Flows {
		if count := network.Flows[i].Budget.Failures; count > 0 {
			all = append(all, budget{countOf(network, i, failures), &schema.Quantity{Value: float64(count)}})
		}
	}
	return all
}

func compareBudgets(before, after []budget) []budgetChange {
	var changes []budgetChange
	for was, is := range pairs(before, after, func(b budget) subject { return b.subject }) {
		switch {
		case was == nil:
			changes = append(changes, budgetChange{is.subject, nil, is.value})
		case is == nil:
			changes = append(changes, budgetChange{was.subject, was.value, nil})
		case was.value.Value != is.value.Value:
			changes = append(changes, budgetChange{is.subject, was.value, is.value})
		}
	}
	slices.SortStableFunc(changes, func(a, b budgetChange) int {
		return cmp.Or(slices.Index(budgetStatuses, a.status())-slices.Index(budgetStatuses, b.status()), cmp.Compare(b.rise(), a.rise()))
	})
	return changes
}

// rise is relative, +Inf from zero, and NaN without two values.
func (c budgetChange) rise() float64 {
	if c.old == nil || c.new == nil {
		return math.NaN()
	}
	return c.new.Value/c.old.Value - 1
}

func (c budgetChange) status() string {
	switch {
	case c.old == nil:
		return "added"
	case c.new == nil:
		return "removed"
	case c.new.Value > c.old.Value:
		return "loosened"
	default:
		return "tightened"
	}
}

// cells are whose budget it is, which one, the old value, the new one and the status.
func (c budgetChange) cells(quote func(string) string) []string {
	stated := func(value *schema.Quantity) string {
		if value == nil {
			return "-"
		}
		if c.Quantity == failures {
			return fmt.Sprint(value.Value)
		}
		return value.String()
	}
	cells := c.describe(quote)
	if c.Limit != "budget" {
		// What qualifies a quantity, such as the node of a policer, qualifies its limit.
		cells[1] = c.Limit + strings.TrimPrefix(cells[1], c.Quantity)
	}
	return append(cells, stated(c.old), stated(c.new), c.status())
}
