package findings

import (
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/rules"
)

// A ruleIdentity tells apart a policy and a built-in rule, or two policies, of one name.
type ruleIdentity struct{ name, doc string }

// sarifRules describes the built-in rules whose place no policy takes, and then
// the other rules of a report. indexes say where each is in the list.
func sarifRules(report *lint.Report) (list []sarifRule, indexes map[ruleIdentity]int) {
	var used []checker.Rule
	for _, result := range report.Results {
		used = append(used, result.Rules...)
	}
	builtIn := slices.DeleteFunc(rules.All(), func(rule checker.Rule) bool {
		return slices.ContainsFunc(used, func(other checker.Rule) bool { return other.Name == rule.Name && other.Doc != rule.Doc })
	})
	indexes = map[ruleIdentity]int{}
	for _, rule := range append(builtIn, used...) {
		identity := ruleIdentity{rule.Name, rule.Doc}
		if _, known := indexes[identity]; !known {
			indexes[identity] = len(list)
			list = append(list, newSARIFRule(rule))
		}
	}
	return list, indexes
}

func newSARIFRule(rule checker.Rule) sarifRule {
	flags, _, _ := strings.Cut(rule.Doc, "\n\n")
	return sarifRule{
		ID:                   rule.Name,
		ShortDescription:     newSARIFMessage(rule.Summary),
		FullDescription:      newSARIFMessage(strings.ReplaceAll(flags, "\n", " ")),
		Help:                 newSARIFMessage(rule.Doc),
		DefaultConfiguration: sarifConfiguration{rule.Severity != checker.Off, sarifLevels[rule.Severity]},
	}
}
