package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"nclint/schema"
)

// A scope is a rule, and an entry for which it is silenced.
type scope struct {
	rule string
	kind schema.EntryKind
	name string
}

// An ignore holds the reasons of all that silence one scope.
type ignore struct {
	scope
	reason string
}

// An ignoreChange has no old reason if it was added, and no new one if it was removed.
type ignoreChange struct {
	scope
	old, new *string
}

// ignoreStatuses are in the order of listing: what lets more pass comes first.
var ignoreStatuses = []string{"added", "reworded", "removed"}

func ignoresOf(network *schema.Network) []ignore {
	var all []ignore
	reasons := map[scope][]string{}
	for _, stated := range network.Ignores {
		for _, entry := range withoutPorts(network, stated.Entries) {
			at := scope{stated.Rule, cmp.Or(entry.Kind, networkEntry), nameOf(network, entry)}
			if reasons[at] == nil {
				all = append(all, ignore{scope: at})
			}
			reasons[at] = append(reasons[at], stated.Reason)
		}
	}
	for k := range all {
		given := slices.DeleteFunc(reasons[all[k].scope], func(reason string) bool { return reason == "" })
		slices.Sort(given)
		all[k].reason = strings.Join(slices.Compact(given), "; ")
	}
	return all
}

// withoutPorts leaves out the ports that are listed only because their node or link is.
func withoutPorts(network *schema.Network, entries []schema.Entry) []schema.Entry {
	listed := map[schema.Entry]bool{}
	for _, entry := range entries {
		listed[entry] = true
	}
	return slices.DeleteFunc(slices.Clone(entries), func(entry schema.Entry) bool {
		if entry.Kind != schema.ServerEntry {
			return false
		}
		port := network.Servers[entry.Index].Port
		return port != nil && (listed[schema.Entry{Kind: schema.NodeEntry, Index: port.From}] || listed[schema.Entry{Kind: schema.LinkEntry, Index: port.Link}])
	})
}

// nameOf is empty for the whole network, and the same for a link either way round.
func nameOf(network *schema.Network, entry schema.Entry) string {
	switch k := entry.Index; entry.Kind {
	case schema.ServerEntry:
		return network.Servers[k].Name
	case schema.FlowEntry:
		return network.Flows[k].Name
	case schema.GroupEntry:
		return network.Groups[k].Name
	case schema.NodeEntry:
		return network.Nodes[k].Name
	case schema.LinkEntry:
		if bus := network.Links[k].Bus; bus != nil {
			return bus.Name
		}
		a, b := network.Nodes[network.Links[k].Between[0]].Name, network.Nodes[network.Links[k].Between[1]].Name
		return min(a, b) + "<->" + max(a, b)
	default:
		return ""
	}
}

func compareIgnores(before, after []ignore) []ignoreChange {
	var changes []ignoreChange
	for was, is := range pairs(before, after, func(i ignore) scope { return i.scope }) {
		switch {
		case was == nil:
			changes = append(changes, ignoreChange{is.scope, nil, &is.reason})
		case is == nil:
			changes = append(changes, ignoreChange{was.scope, &was.reason, nil})
		case was.reason != is.reason:
			changes = append(changes, ignoreChange{is.scope, &was.reason, &is.reason})
		}
	}
	slices.SortStableFunc(changes, func(a, b ignoreChange) int {
		return slices.Index(ignoreStatuses, a.status()) - slices.Index(ignoreStatuses, b.status())
	})
	return changes
}

func (c ignoreChange) status() string {
	switch {
	case c.old == nil:
		return "added"
	case c.new == nil:
		return "removed"
	default:
		return "reworded"
	}
}

// cells are the entry, the rule, the status and the latest reason.
func (c ignoreChange) cells(quote func(string) string) []string {
	entry, reason := string(c.kind), *cmp.Or(c.new, c.old)
	if c.name != "" {
		entry = fmt.Sprint(c.kind, " ", quote(c.name))
	}
	if reason != "" {
		reason = quote(reason)
	}
	return []string{entry, quote(c.rule), c.status(), reason}
}
