package rules_test

import (
	"fmt"
	"testing"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

func configure(t *testing.T, list []checker.Rule, text string) []checker.Rule {
	t.Helper()
	config, err := schema.LoadConfig(t.Context(), writeTemporary(t, ".nclint.yaml", text))
	if err != nil {
		t.Fatal(err)
	}
	configured, problems := rules.Configure(list, config.Settings.Rules)
	if problems != nil {
		t.Fatal(problems)
	}
	return configured
}

// The config's schema names the options and methods, so it must keep up with them.
func TestConfigTakesEveryOptionAndMethod(t *testing.T) {
	list := rules.All()
	for k, rule := range list {
		for o, option := range rule.Options {
			got := configure(t, list, fmt.Sprintf("rules: {%s: {severity: info, %s: 1}}", rule.Name, option.Name))[k]
			if got.Severity != checker.Info || got.Options[o].Value != 1 {
				t.Errorf("%s is %v with %v", rule.Name, got.Severity, got.Options)
			}
			if list[k].Options[o] != option {
				t.Errorf("the given %s was changed", rule.Name)
			}
		}
	}
	for _, method := range checker.Methods() {
		configure(t, list, "method: "+string(method))
	}
}
