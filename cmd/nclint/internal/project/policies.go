package project

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"nclint/checker"
	"nclint/internal/files"
	"nclint/rules"
	"nclint/schema"
)

// reservedNames are the rules of the first release. The list never grows: a
// policy may have had the name of any later rule before that rule did.
var reservedNames = []string{
	"schema", "unmodelled", "local-stability", "global-stability", "flow-backlog", "group-backlog", "flow-delay",
	"server-buffer", "utilization", "burst-below-packet", "unused-server", "unused-ignore", "stability-margin",
	"cyclic-dependency", "missing-budget",
}

func (p *Project) addPolicy(ctx context.Context, from files.Source, c *config, listed schema.PolicyFile, mistakes *ConfigError) {
	policy, err := p.CUE.LoadPolicy(ctx, from, listed.Path)
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		maps.Copy(mistakes.Sources, invalid.Sources)
		mistakes.Problems = append(mistakes.Problems, invalid.Problems...)
		return
	} else if err != nil {
		mistakes.Problems = append(mistakes.Problems, schema.Problem{
			Span: listed.Span, Message: Unreadable(listed.Path, err).Error(), Help: "a policy's path is relative to the config's folder",
		})
		return
	}
	maps.Copy(mistakes.Sources, policy.Sources)
	if !c.adopt(rules.FromPolicy(policy, p.CUE.Judge(from, policy))) {
		mistakes.Problems = append(mistakes.Problems, schema.Problem{
			Span: policy.Span, Message: fmt.Sprintf("there is already a rule named %q", policy.Name),
			Help: "rename the policy, and list it only once",
		})
	}
}

// adopt adds a policy, in place of any built-in rule of its name. It refuses a
// name that is reserved, or is another policy's.
func (c *config) adopt(policy checker.Rule) bool {
	if slices.Contains(reservedNames, policy.Name) || slices.Contains(c.policyNames, policy.Name) {
		return false
	}
	c.rules = append(slices.DeleteFunc(c.rules, func(rule checker.Rule) bool { return rule.Name == policy.Name }), policy)
	c.policyNames = append(c.policyNames, policy.Name)
	return true
}
