package baseline

import (
	"maps"
	"regexp"
	"slices"
	"strconv"

	"nclint/checker"
)

// limits are what a finding was held to, by name and in base units: its budget,
// the options of its rule, or the bound of its policy.
type limits map[string]float64

const budgetLimit = "budget"

// policyBound ends the message of a policy about a number. A finding has that
// bound nowhere else.
var policyBound = regexp.MustCompile(`, and must be ([<>])=?\s*(\S+)$`)

// limitsOf takes all the rules of the finding's spec.
func limitsOf(finding *checker.Finding, rules []checker.Rule) limits {
	found := limits{}
	if k := slices.IndexFunc(rules, func(rule checker.Rule) bool { return rule.Name == finding.Rule }); k >= 0 {
		for _, option := range rules[k].Options {
			found[option.Name] = option.Value
		}
	}
	if goal := finding.Goal; goal != nil && goal.Budget != nil {
		found[budgetLimit] = goal.Budget.Value
	} else if match := policyBound.FindStringSubmatch(finding.Message); match != nil {
		if bound, err := strconv.ParseFloat(match[2], 64); err == nil {
			found[map[string]string{"<": "max", ">": "min"}[match[1]]] = bound
		}
	}
	return found
}

// tightened names a limit that asks more now. One that was not recorded, as in
// an old baseline, never does.
func (recorded limits) tightened(now limits) (name string, ok bool) {
	for _, name := range slices.Sorted(maps.Keys(recorded)) {
		if is, stated := now[name]; stated && asksMore(name, recorded[name], is) {
			return name, true
		}
	}
	return "", false
}

func asksMore(name string, was, is float64) bool {
	switch name {
	case budgetLimit, "max":
		return is < was
	case "factor", "min":
		return is > was
	default:
		return is != was // Either way may be the stricter.
	}
}
