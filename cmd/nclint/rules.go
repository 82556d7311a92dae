package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/ruleexample"
	"nclint/cmd/nclint/internal/suggest"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/rules"
)

func (a *app) rulesCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use:   "rules [RULE]",
		Short: "List the rules, or describe one",
		Long:  "List the rules and policies, as the config of this folder sets them, or describe one.\nA built-in rule comes with a spec that it flags, and the correction.",
		Example: `  nclint rules
  nclint rules utilization
  nclint rules --format json`,
		Args: arguments(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			list, err := a.newProject().Rules(cmd.Context())
			if err != nil {
				return err
			}
			return a.printRules(list, args, format)
		},
	}
	for _, rule := range rules.All() {
		cmd.ValidArgs = append(cmd.ValidArgs, cobra.CompletionWithDesc(rule.Name, rule.Summary))
	}
	choiceFlag(cmd, &format, "format", "the format of the list", "text", "json")
	return cmd
}

func (a *app) printRules(list []checker.Rule, names []string, format string) error {
	text := ruleTable(list).Render(a.console.Out.Style)
	if len(names) == 1 {
		rule, err := findRule(list, names[0])
		if err != nil {
			return err
		}
		list, text = []checker.Rule{rule}, describeRule(rule, a.console.Out.Style)
		if isBuiltIn(rule) {
			example, err := ruleexample.Of(rule.Name)
			if err != nil {
				return err
			}
			text += example.Text(a.console.Out.Style)
		}
	}
	if format == "json" {
		return printJSON(a.console.Out, newJSONRules(list))
	}
	_, err := fmt.Fprint(a.console.Out, text)
	return err
}

func findRule(list []checker.Rule, name string) (checker.Rule, error) {
	var known []string
	for _, rule := range list {
		if rule.Name == name {
			return rule, nil
		}
		known = append(known, rule.Name)
	}
	return checker.Rule{}, suggest.Unknown("rule", name, known, "nclint rules")
}

// isBuiltIn is false for a policy, even one that has taken a built-in rule's name.
func isBuiltIn(rule checker.Rule) bool {
	return slices.ContainsFunc(rules.All(), func(builtIn checker.Rule) bool { return builtIn.Doc == rule.Doc })
}

func ruleTable(list []checker.Rule) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{{Heading: "RULE"}, {Heading: "SEVERITY"}, {Heading: "FLAGS"}}}
	for _, rule := range list {
		table.Add(rule.Name, rule.Severity.String(), rule.Summary)
	}
	return table
}

func describeRule(rule checker.Rule, style terminal.Style) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s (%s): %s\n\n", style.Bold(rule.Name), rule.Severity, printable.Text(rule.Summary))
	for line := range strings.SplitSeq(rule.Doc, "\n") {
		text.WriteString(printable.Lead(line) + "\n")
	}
	for _, option := range rule.Options {
		fmt.Fprintf(&text, "\nOption %s (%g): %s.\n", style.Bold(option.Name), option.Value, option.Doc)
	}
	return text.String()
}

type jsonRules struct {
	Version int        `json:"version"`
	Rules   []jsonRule `json:"rules"`
}

type jsonRule struct {
	Name     string           `json:"name"`
	Severity string           `json:"severity"`
	Summary  string           `json:"summary"`
	Doc      string           `json:"doc"`
	Options  []jsonRuleOption `json:"options"`
}

type jsonRuleOption struct {
	Name  string  `json:"name"`
	Doc   string  `json:"doc"`
	Value float64 `json:"value"`
}

func newJSONRules(list []checker.Rule) jsonRules {
	document := jsonRules{Version: 1}
	for _, rule := range list {
		options := make([]jsonRuleOption, len(rule.Options))
		for k, option := range rule.Options {
			options[k] = jsonRuleOption(option)
		}
		document.Rules = append(document.Rules, jsonRule{rule.Name, rule.Severity.String(), rule.Summary, rule.Doc, options})
	}
	return document
}
