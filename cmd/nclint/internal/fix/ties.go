package fix

import (
	"context"
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/internal/loops"
	"nclint/internal/wording"
	"nclint/schema"
)

// RouteRemedy is the one that may settle ties.
const RouteRemedy checker.Remedy = "route"

// A Settlement gives one route to each flow that had several shortest ones.
// It comes before a repair, which needs a valid spec.
type Settlement struct {
	Edits []schema.Edit
	// Network is what the files state after the Edits, and Sources are their texts before.
	Network *schema.Network
	Sources map[string]string

	// tied holds the flows by name.
	tied map[string]bool
}

// WithoutTies is the Settlement of a valid spec, which changes nothing.
func WithoutTies(network *schema.Network) *Settlement {
	return &Settlement{Network: network, Sources: network.Sources}
}

// Settle gives nil for a spec without ties. The error is a *schema.InvalidError
// if other mistakes are left.
func Settle(ctx context.Context, invalid *schema.InvalidError) (*Settlement, error) {
	editor, changes := invalid.Ties()
	if editor == nil {
		return nil, nil
	}
	edits, err := editor.Edits(changes)
	if err != nil {
		return nil, err
	}
	network, err := editor.Read(ctx, edits)
	if err != nil {
		return nil, err
	}
	s := &Settlement{Edits: edits, Network: network, Sources: invalid.Sources, tied: map[string]bool{}}
	for _, change := range changes {
		s.tied[change.Path[1]] = true
	}
	return s, nil
}

// Steps words the settlement as it stands in the repaired network, where a flow may have changed sides.
func (s *Settlement) Steps(repaired *schema.Network) (steps []checker.RepairStep) {
	for i := range repaired.Flows {
		if flow := &repaired.Flows[i]; s.tied[flow.Name] {
			steps = append(steps, checker.RepairStep{Remedy: RouteRemedy, Message: describeSettled(repaired, flow)})
		}
	}
	if len(steps) > 0 && len(loops.Active(repaired)) > 0 {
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
