// Package explain writes the answers of nclint explain.
package explain

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/suggest"
	"nclint/schema"
)

// A Quantity is what a bound is of.
type Quantity string

// The quantities.
const (
	Delay   Quantity = "delay"
	Backlog Quantity = "backlog"
)

// A Question names one bound.
type Question struct {
	Kind     schema.EntryKind
	Name     string
	Quantity Quantity
}

// A Blame is the answer to a Question.
type Blame struct {
	Question
	checker.Explanation
	network  *schema.Network
	analysis *checker.Analysis
	target   checker.Target
}

// NewBlame fails if the network has nothing of that name.
func NewBlame(ctx context.Context, network *schema.Network, question Question, options checker.Options) (*Blame, error) {
	target, err := question.target(network)
	if err != nil {
		return nil, err
	}
	solved, err := checker.Solve(ctx, network, options)
	if err != nil {
		return nil, err
	}
	explanations, err := solved.Explain([]checker.Target{target})
	if err != nil {
		return nil, err
	}
	analysis, err := solved.Analysis()
	if err != nil {
		return nil, err
	}
	return &Blame{question, explanations[0], network, analysis, target}, nil
}

func (q Question) target(network *schema.Network) (checker.Target, error) {
	var target checker.Target
	switch {
	case q.Kind == schema.ServerEntry:
		target.Kind = checker.ServerBacklog
	case q.Kind == schema.GroupEntry:
		target.Kind = checker.GroupBacklog
	case q.Quantity == Backlog:
		target.Kind = checker.FlowBacklog
	default:
		target.Kind = checker.FlowDelay
	}
	all := names(network, target.Kind)
	if target.Index = slices.Index(all, q.Name); target.Index >= 0 {
		return target, nil
	}
	return target, suggest.Unknown(string(q.Kind), q.Name, all, "nclint analyze")
}

// questionOf is the Question whose answer is about a target.
func questionOf(network *schema.Network, target checker.Target) Question {
	q := Question{Kind: schema.FlowEntry, Name: names(network, target.Kind)[target.Index], Quantity: Backlog}
	switch target.Kind {
	case checker.FlowDelay:
		q.Quantity = Delay
	case checker.ServerBacklog:
		q.Kind = schema.ServerEntry
	case checker.GroupBacklog:
		q.Kind = schema.GroupEntry
	}
	return q
}

func names(network *schema.Network, kind checker.TargetKind) []string {
	var all []string
	switch kind {
	case checker.ServerBacklog:
		for j := range network.Servers {
			all = append(all, network.Servers[j].Name)
		}
	case checker.GroupBacklog:
		for g := range network.Groups {
			all = append(all, network.Groups[g].Name)
		}
	default:
		for i := range network.Flows {
			all = append(all, network.Flows[i].Name)
		}
	}
	return all
}

// hops are those of a flow, along its worst path if the question is its delay.
func (b *Blame) hops() []checker.Hop {
	if b.Kind != schema.FlowEntry {
		return nil
	}
	hops := b.analysis.Flows[b.target.Index].Hops
	if b.Quantity == Backlog {
		return hops
	}
	byServer := map[int]checker.Hop{}
	for _, hop := range hops {
		byServer[hop.Server] = hop
	}
	var along []checker.Hop
	for _, j := range b.network.Flows[b.target.Index].Paths[b.Path].Servers {
		along = append(along, byServer[j])
	}
	return along
}

// cause says why there is no finite bound.
func (b *Blame) cause() string {
	switch {
	case b.Cause == nil:
		return ""
	case b.Cause.Cycle != nil:
		return describeCycle(b.network, b.Cause.Cycle) + " is not proved stable"
	case b.analysis.Servers[b.Cause.Server].Load.Critical:
		return b.network.Servers[b.Cause.Server].Name + " is critical"
	default:
		return b.network.Servers[b.Cause.Server].Name + " is overloaded"
	}
}

func serverNames(network *schema.Network, servers []int) []string {
	all := make([]string, len(servers))
	for k, j := range servers {
		all[k] = network.Servers[j].Name
	}
	return all
}

func describeCycle(network *schema.Network, cycle []int) string {
	const named = 16
	text := "the cycle through " + strings.Join(serverNames(network, cycle[:min(len(cycle), named)]), ", ")
	if len(cycle) > named {
		text += fmt.Sprintf(" and %d more", len(cycle)-named)
	}
	return text
}
