package rules

import (
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/schema"
)

// Configure gives a copy of rules with a config's settings applied in order.
// The problems are the settings that fit no rule.
func Configure(rules []checker.Rule, settings []schema.RuleSetting) ([]checker.Rule, []schema.Problem) {
	rules = slices.Clone(rules)
	var problems []schema.Problem
	for _, setting := range settings {
		switch k := slices.IndexFunc(rules, func(rule checker.Rule) bool { return rule.Name == setting.Name }); {
		case setting.Name == schemaRuleName:
			problems = append(problems, schema.Problem{
				Span: setting.Span, Message: "rule schema cannot be changed", Help: "to leave a file unchecked, list it under exclude",
			})
		case k < 0:
			problems = append(problems, schema.Problem{
				Span: setting.Span, Message: fmt.Sprintf("unknown rule %q", setting.Name), Help: unknownRule(setting.Name, rules),
			})
		default:
			problems = append(problems, apply(&rules[k], setting)...)
		}
	}
	return rules, problems
}

func apply(rule *checker.Rule, setting schema.RuleSetting) []schema.Problem {
	var problems []schema.Problem
	if severity, ok := severityNamed(setting.Severity); ok {
		rule.Severity = severity
	} else if rule.Severity == checker.Off && len(setting.Options) > 0 {
		// Whoever sets an option expects the rule to run.
		problems = append(problems, schema.Problem{
			Span: setting.Span, Message: fmt.Sprintf("rule %s is off, so its options have no effect", rule.Name),
			Help: "add a severity, as in severity: error",
		})
	}
	rule.Options = slices.Clone(rule.Options)
	for _, option := range setting.Options {
		if k := slices.IndexFunc(rule.Options, func(o checker.RuleOption) bool { return o.Name == option.Name }); k >= 0 {
			rule.Options[k].Value = option.Value
			continue
		}
		problems = append(problems, schema.Problem{
			Span: option.Span, Message: fmt.Sprintf("rule %s has no option %q", rule.Name, option.Name),
			Help: fmt.Sprintf("`nclint rules %s` describes the rule and its options", rule.Name),
		})
	}
	return problems
}

func severityNamed(name string) (checker.Severity, bool) {
	for severity := checker.Off; severity <= checker.Error; severity++ {
		if severity.String() == name {
			return severity, true
		}
	}
	return checker.Error, false
}
