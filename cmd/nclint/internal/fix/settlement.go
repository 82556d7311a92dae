package fix

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/internal/loops"
	"nclint/internal/wording"
	"nclint/schema"
)

// RouteRemedy is the one that may declare nodes and settle ties.
const RouteRemedy checker.Remedy = "route"

// mostTieRounds is how often ties are settled. Flows that share their text need
// one round for each prefer that differs.
const mostTieRounds = 8

// A Settlement declares the nodes that a spec lacks, and gives one route to each
// flow that had several shortest ones. It comes before a repair, which needs a valid spec.
type Settlement struct {
	// Rounds are edits, each to the text that those before leave.
	Rounds [][]schema.Edit
	// Network is what the files state after the Rounds, and Sources are their texts before.
	Network *schema.Network
	Sources map[string]string

	// declared holds nodes by name, and tied flows.
	declared, tied map[string]bool
}

// AsWritten is the Settlement of a valid spec, which changes nothing.
func AsWritten(network *schema.Network) *Settlement {
	return &Settlement{Network: network, Sources: network.Sources}
}

func newSettlement(invalid *schema.InvalidError) *Settlement {
	return &Settlement{Sources: invalid.Sources, declared: map[string]bool{}, tied: map[string]bool{}}
}

// Settle gives nil for a spec without ties, unless it declares nodes. The error
// is a *schema.InvalidError if other mistakes are left.
func Settle(ctx context.Context, invalid *schema.InvalidError) (*Settlement, error) {
	if s := withNodesDeclared(ctx, invalid); s != nil {
		return s, nil
	}
	if editor, _ := invalid.Ties(); editor == nil {
		return nil, nil
	}
	s := newSettlement(invalid)
	if err := s.settleTies(ctx, invalid); err != nil {
		return nil, err
	}
	return s, nil
}

// withNodesDeclared gives nil unless that leaves a valid spec, in which no name looks misspelt.
func withNodesDeclared(ctx context.Context, invalid *schema.InvalidError) *Settlement {
	editor, changes := invalid.Undeclared()
	if editor == nil {
		return nil
	}
	s := newSettlement(invalid)
	err := s.apply(ctx, editor, changes, s.declared)
	if s.settleTies(ctx, err) != nil || s.mayBeMisspelt() {
		return nil
	}
	return s
}

// settleTies takes the outcome of the last reading, and gives that of its own last.
func (s *Settlement) settleTies(ctx context.Context, err error) error {
	for range mostTieRounds {
		invalid, ok := errors.AsType[*schema.InvalidError](err)
		if !ok {
			break
		}
		editor, changes := invalid.Ties()
		if editor == nil {
			break
		}
		err = s.apply(ctx, editor, changes, s.tied)
	}
	return err
}

// apply adds a round, and notes the names of the entries that it changes.
func (s *Settlement) apply(ctx context.Context, editor *schema.Editor, changes []schema.Change, names map[string]bool) error {
	edits, err := editor.Edits(changes)
	if err != nil {
		return err
	}
	s.Rounds = append(s.Rounds, edits)
	for _, change := range changes {
		names[change.Path[1]] = true
	}
	s.Network, err = editor.Read(ctx, edits)
	return err
}

// mayBeMisspelt says that a new node is named by one link alone, or that any node
// has no link: it would be the misspelt name, or the one that was meant.
func (s *Settlement) mayBeMisspelt() bool {
	network := s.Network
	links := make([]int, len(network.Nodes))
	for _, link := range network.Links {
		for _, node := range link.Nodes() {
			links[node]++
		}
	}
	hasTraffic := make([]bool, len(network.Nodes))
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			for _, node := range network.NodesOf(path) {
				hasTraffic[node] = true
			}
		}
	}
	for n, node := range network.Nodes {
		if links[n] == 0 || s.declared[node.Name] && links[n] == 1 && !hasTraffic[n] {
			return true
		}
	}
	return false
}

// Steps words the settlement as it stands in the repaired network, where a flow may have changed sides.
func (s *Settlement) Steps(repaired *schema.Network) (steps []checker.RepairStep) {
	for _, node := range repaired.Nodes {
		if s.declared[node.Name] {
			message := fmt.Sprintf("declare node %s; add its latency and buffer, which are not known", node.Name)
			steps = append(steps, checker.RepairStep{Remedy: RouteRemedy, Message: message})
		}
	}
	for i := range repaired.Flows {
		if flow := &repaired.Flows[i]; s.tied[flow.Name] {
			steps = append(steps, checker.RepairStep{Remedy: RouteRemedy, Message: describeSettled(repaired, flow)})
		}
	}
	if len(s.tied) > 0 && len(loops.Active(repaired)) > 0 {
		steps[len(steps)-1].Message += wording.ClosesLoop
	}
	return steps
}

func describeSettled(network *schema.Network, flow *schema.Flow) string {
	names := make([]string, len(flow.Prefer))
	for k, n := range flow.Prefer {
		names[k] = network.Nodes[n].Name
	}
	return fmt.Sprintf("settle %s's tie: prefer %s", flow.Name, strings.Join(names, ", "))
}
