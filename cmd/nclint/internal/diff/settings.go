package diff

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker"
)

// Settings are what a config lays down for one spec.
type Settings struct {
	Method checker.Method
	Rules  []checker.Rule
	// Policies hold the text of each policy and of its imports, by its name.
	Policies map[string]string
}

// A SettingChange is one difference between two Settings. Old or New is empty
// on the side that lacks the setting, and both are for a policy's text.
type SettingChange struct {
	Kind   string `json:"kind"`
	Name   string `json:"name,omitempty"`
	Option string `json:"option,omitempty"`
	Status string `json:"status"`
	Old    string `json:"old,omitempty"`
	New    string `json:"new,omitempty"`
}

// settingStatuses are in the order of listing: what lets more pass comes first.
var settingStatuses = []string{"turned off", "removed", "lowered", "loosened", "edited", "changed", "tightened", "raised", "turned on", "added"}

// looserWhenHigher knows the direction of the rules' options.
var looserWhenHigher = map[string]bool{"max": true, "factor": false}

// CompareSettings lists what differs.
func CompareSettings(before, after Settings) []SettingChange {
	var changes []SettingChange
	if before.Method != after.Method {
		changes = append(changes, SettingChange{Kind: "method", Status: "changed", Old: string(before.Method), New: string(after.Method)})
	}
	for was, is := range pairs(before.named(), after.named(), func(r namedRule) [2]string { return [2]string{r.kind, r.Name} }) {
		latest := cmp.Or(is, was)
		add := func(option, status, from, to string) {
			changes = append(changes, SettingChange{latest.kind, latest.Name, option, status, from, to})
		}
		switch {
		case was == nil:
			add("", "added", "", is.Severity.String())
			continue
		case is == nil:
			add("", "removed", was.Severity.String(), "")
			continue
		case was.Severity != is.Severity:
			add("", severityStatus(was.Severity, is.Severity), was.Severity.String(), is.Severity.String())
		}
		if is.Severity == checker.Off {
			continue
		}
		if before.Policies[is.Name] != after.Policies[is.Name] {
			add("", "edited", "", "")
		}
		for k, option := range is.Options {
			if old := was.Options[k].Value; old != option.Value {
				add(option.Name, optionStatus(option.Name, option.Value > old), fmt.Sprint(old), fmt.Sprint(option.Value))
			}
		}
	}
	return changes
}

// A namedRule tells a policy from the built-in rule whose place it takes.
type namedRule struct {
	checker.Rule
	kind string
}

func (s Settings) named() []namedRule {
	all := make([]namedRule, len(s.Rules))
	for k, rule := range s.Rules {
		all[k] = namedRule{rule, "rule"}
		if _, ok := s.Policies[rule.Name]; ok {
			all[k].kind = "policy"
		}
	}
	return all
}

func severityStatus(was, is checker.Severity) string {
	switch {
	case is == checker.Off:
		return "turned off"
	case was == checker.Off:
		return "turned on"
	case is < was:
		return "lowered"
	default:
		return "raised"
	}
}

func optionStatus(name string, higher bool) string {
	switch looser, known := looserWhenHigher[name]; {
	case !known:
		return "changed"
	case looser == higher:
		return "loosened"
	default:
		return "tightened"
	}
}

// A configChange is a change of a setting, with all the specs that it holds for.
type configChange struct {
	SettingChange
	Specs []string `json:"specs"`
}

func groupSettings(specs []*Spec) []configChange {
	grouped := []configChange{}
	places := map[SettingChange]int{}
	for _, spec := range specs {
		for _, change := range spec.Settings {
			k, seen := places[change]
			if !seen {
				k, places[change] = len(grouped), len(grouped)
				grouped = append(grouped, configChange{SettingChange: change})
			}
			grouped[k].Specs = append(grouped[k].Specs, spec.File)
		}
	}
	slices.SortStableFunc(grouped, func(a, b configChange) int {
		return slices.Index(settingStatuses, a.Status) - slices.Index(settingStatuses, b.Status)
	})
	return grouped
}

func (c configChange) status() string { return c.Status }

// cells are the setting, the old value, the new one, the status and the specs.
func (c configChange) cells(quote func(string) string) []string {
	setting, specs := c.Kind, quote(c.Specs[0])
	if c.Name != "" {
		setting += " " + quote(c.Name)
	}
	if c.Option != "" {
		setting += ", " + c.Option
	}
	if len(c.Specs) > 1 {
		specs += fmt.Sprintf(" and %d more", len(c.Specs)-1)
	}
	return []string{setting, cmp.Or(c.Old, "-"), cmp.Or(c.New, "-"), c.Status, specs}
}
