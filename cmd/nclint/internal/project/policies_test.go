package project

import (
	"slices"
	"testing"

	"nclint/checker"
	"nclint/rules"
)

func TestPolicyTakesThePlaceOfALaterRule(t *testing.T) {
	builtIn := append(rules.All(), checker.Rule{Name: "later"})
	for _, rule := range builtIn {
		c, policy := &config{rules: slices.Clone(builtIn)}, checker.Rule{Name: rule.Name, Summary: "ours"}
		free := !slices.Contains(reservedNames, rule.Name)
		if got := c.adopt(policy); got != free {
			t.Errorf("%s: adopted is %v", rule.Name, got)
		}
		named := slices.DeleteFunc(slices.Clone(c.rules), func(r checker.Rule) bool { return r.Name != rule.Name })
		if len(named) != 1 || (named[0].Summary == "ours") != free || len(c.rules) != len(builtIn) {
			t.Errorf("%s: the rules of that name are %v", rule.Name, named)
		}
		if c.adopt(policy) {
			t.Errorf("%s was adopted twice", rule.Name)
		}
	}
}

func TestReservedNamesAreRules(t *testing.T) {
	for _, name := range reservedNames {
		if !slices.ContainsFunc(rules.All(), func(rule checker.Rule) bool { return rule.Name == name }) {
			t.Errorf("there is no rule %s", name)
		}
	}
}
