package rules

import (
	"fmt"
	"slices"

	"nclint/checker"
	"nclint/internal/wording"
	"nclint/schema"
)

func unusedIgnore() checker.Rule {
	return checker.Rule{
		Name:     "unused-ignore",
		Summary:  "An ignore silences nothing.",
		Severity: checker.Warning,
		Doc: `Flags an nclint:ignore comment, or an item of an ignore field, that silences no
finding.

Left in place, it would hide the next real finding there.

Remove it, or move it to the entry that it was meant for.`,
		Last: true,
		Run: func(pass *checker.Pass) {
			for _, ignore := range pass.IdleIgnores() {
				if ignore.Rule == pass.Rule.Name {
					continue // It may be about to silence the others.
				}
				pass.Report(checker.Finding{
					Span: ignore.Span, Entries: ignore.Entries,
					Message: fmt.Sprintf("this ignore of %s silences nothing", ignore.Rule), Help: whyIdle(ignore, pass.Rules),
				})
			}
		},
	}
}

func whyIdle(ignore schema.Ignore, rules []checker.Rule) string {
	k := slices.IndexFunc(rules, func(rule checker.Rule) bool { return rule.Name == ignore.Rule })
	switch {
	case ignore.Rule == schemaRuleName:
		return "rule schema cannot be ignored; remove the ignore"
	case k < 0:
		return unknownRule(ignore.Rule, rules)
	case rules[k].Severity == checker.Off:
		return "the rule is off; remove the ignore"
	case len(ignore.Entries) == 0:
		return "put it on or just above the server, flow, group, node or link that it is for"
	default:
		return "remove it, or move it to the entry that the finding is about"
	}
}

// unknownRule is the help for a name that no rule has.
func unknownRule(name string, rules []checker.Rule) string {
	var known []string
	for _, rule := range rules {
		known = append(known, rule.Name)
	}
	if guess, ok := wording.Similar(name, known); ok {
		return "there is no such rule; " + wording.DidYouMean(guess)
	}
	return "there is no such rule; `nclint rules` lists them"
}
