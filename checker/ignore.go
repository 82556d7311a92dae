package checker

import (
	"slices"

	"nclint/schema"
)

// An ignoreIndex finds the ignores that cover a finding, and remembers them.
type ignoreIndex struct {
	network *schema.Network
	byScope map[ignoreScope][]int
	used    []bool
}

type ignoreScope struct {
	rule  string
	entry schema.Entry
}

func indexIgnores(network *schema.Network) *ignoreIndex {
	index := &ignoreIndex{network, map[ignoreScope][]int{}, make([]bool, len(network.Ignores))}
	for k, ignore := range network.Ignores {
		for _, entry := range ignore.Entries {
			scope := ignoreScope{ignore.Rule, entry}
			index.byScope[scope] = append(index.byScope[scope], k)
		}
	}
	return index
}

func (x *ignoreIndex) silence(finding Finding) bool {
	silenced := false
	for _, entry := range append(slices.Clip(finding.Entries), schema.Entry{Kind: schema.WholeNetwork}) {
		for _, k := range x.byScope[ignoreScope{finding.Rule, entry}] {
			x.used[k], silenced = true, true
		}
	}
	return silenced
}

func (x *ignoreIndex) idle() []schema.Ignore {
	var idle []schema.Ignore
	for k, ignore := range x.network.Ignores {
		if !x.used[k] {
			idle = append(idle, ignore)
		}
	}
	return idle
}
