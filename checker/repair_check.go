package checker

import (
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// A repairCheck holds changed networks against the rules.
type repairCheck struct {
	solved *Solved
	rules  []Rule
	before []Finding
	// mendsConfigs allows the fixes that rules give themselves, such as a new hicredit.
	mendsConfigs bool
}

// reported lists the goals of the findings before the repair.
func (c *repairCheck) reported() (goals []engine.Goal) {
	for _, finding := range c.before {
		if finding.Goal != nil {
			goals = append(goals, finding.Goal.internal())
		}
	}
	return goals
}

// findingsIn runs the rules on a changed network, with the ignores of the spec as it is written.
func (c *repairCheck) findingsIn(changed *solved.Network) ([]Finding, error) {
	options := Options{Method: c.solved.options.Method, Silence: c.solved.options.Silence}
	found, err := solvedBy(changed, options).run(c.rules)
	if err != nil {
		return nil, err
	}
	return found.findings, nil
}

func (c *repairCheck) findingsOf(network *schema.Network) ([]Finding, error) {
	changed, err := c.solved.engine.For(network, false)
	if err != nil {
		return nil, err
	}
	return c.findingsIn(changed)
}

// mends says that a finding brings its own fix, which the repair will make.
func (c *repairCheck) mends(finding Finding) bool { return c.mendsConfigs && len(finding.Fixes) > 0 }

func (c *repairCheck) isLastingError(finding Finding) bool {
	return finding.Severity == Error && !c.mends(finding)
}

func (c *repairCheck) isNew(finding Finding) bool {
	return !slices.ContainsFunc(c.before, func(old Finding) bool { return old.Rule == finding.Rule && old.Subject == finding.Subject })
}

// objects says that a changed network has gained an error that the search cannot see, as it has no goal.
func (c *repairCheck) objects(changed *solved.Network) bool {
	findings, err := c.findingsIn(changed)
	return err != nil || slices.ContainsFunc(findings, func(finding Finding) bool {
		return finding.Goal == nil && c.isLastingError(finding) && c.isNew(finding)
	})
}

// confirms is false if the findings of the changed text show more harm than the search saw.
func (c *repairCheck) confirms(findings []Finding) bool {
	wasStable := !slices.ContainsFunc(c.reported(), func(goal engine.Goal) bool { return goal.Budget == nil })
	return !slices.ContainsFunc(findings, func(finding Finding) bool {
		if !c.isNew(finding) {
			return false
		}
		if finding.Goal == nil {
			return finding.Severity == Error
		}
		// A cycle is judged only once the overloads before it are gone.
		return wasStable || finding.Goal.Budget != nil
	})
}
