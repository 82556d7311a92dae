package remedy

import (
	"fmt"
	"slices"

	"nclint/schema"
)

// A Proposal is one step of an Option.
type Proposal struct {
	Changes []schema.Change
	Message string
	// parts, if there are any, make the same changes.
	parts []Proposal
	// amounts holds the new value at each span that changes.
	amounts map[schema.Span]amount
}

// An amount is a quantity as it would be written.
type amount struct {
	value float64
	text  string
}

// Parts splits a proposal. Each part is of use alone, and its message stays true after other changes.
func (p *Proposal) Parts() []Proposal {
	if len(p.parts) == 0 {
		return []Proposal{*p}
	}
	return p.parts
}

// Sets says whether a quantity, which may be nil, would change.
func (p *Proposal) Sets(q *schema.Quantity) bool { return q != nil && p.amounts[q.Span].text != "" }

// after is what a quantity would become.
func (p *Proposal) after(q *schema.Quantity) amount {
	if changed, ok := p.amounts[q.Span]; ok {
		return changed
	}
	return amount{q.Value, q.String()}
}

func (p *Proposal) add(change schema.Change) { p.Changes = append(p.Changes, change) }

// addOnce adds a change unless there is one at its path, as for ports that share a value.
func (p *Proposal) addOnce(change schema.Change) {
	if !p.changesPath(change.Path) {
		p.add(change)
	}
}

func (p *Proposal) changesPath(path []string) bool {
	return slices.ContainsFunc(p.Changes, func(change schema.Change) bool { return slices.Equal(change.Path, path) })
}

// endPart makes a part of the changes since the last one, if there are any.
func (p *Proposal) endPart(message string) {
	start := 0
	for _, part := range p.parts {
		start += len(part.Changes)
	}
	if start < len(p.Changes) {
		p.parts = append(p.parts, Proposal{Changes: slices.Clip(p.Changes[start:]), Message: message})
	}
}

// ownField changes a field of one flow, and of no other that shares its text.
func ownField(flow *schema.Flow, field, value string) schema.Change {
	return schema.Change{Path: []string{"flows", flow.Name, field}, Value: value, Alone: true}
}

// The most names that a message lists before it counts the rest.
const (
	mostSettingsNamed = 3
	mostRoutesNamed   = 5
	mostFlowsNamed    = 6
	mostOffsetsNamed  = 6
	mostLinksNamed    = 10
)

func flowNames(spec *schema.Network, flows []int) []string {
	names := make([]string, len(flows))
	for k, i := range flows {
		names[k] = spec.Flows[i].Name
	}
	return names
}

// describeField names a setting of one of the spec's Queues, as in "the slot of queue 7 of a->b".
func describeField(spec *schema.Network, k int, field string) string {
	q := &spec.Queues[k]
	return fmt.Sprintf("the %s of queue %d of %s", field, q.Priority, spec.Servers[q.Server].Name)
}
