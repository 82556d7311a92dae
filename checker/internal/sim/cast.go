package sim

import (
	"cmp"
	"slices"

	"nclint/schema"
)

// Any source may stay silent. So a run of some of a network's flows is a run of
// the network, and a search need only play those that can get in its goal's way.

const (
	// A flow that only disturbs others is played if that makes at most fewFlows.
	fewFlows  = 32
	mostFlows = 4096
)

// A Network is a spec that is ready for many searches. It is safe for concurrent use.
type Network struct {
	spec     *schema.Network
	refusals []*schema.Problem
	// crossing lists the flows at each server that can be played, and missing has the refusal of one that cannot.
	crossing [][]int
	missing  []*schema.Problem
}

// Prepare takes a spec, which must not change while the Network is in use.
func Prepare(spec *schema.Network) *Network {
	n := &Network{spec, make([]*schema.Problem, len(spec.Flows)), make([][]int, len(spec.Servers)), make([]*schema.Problem, len(spec.Servers))}
	for i := range spec.Flows {
		n.refusals[i] = refusalOf(spec, &spec.Flows[i])
		for _, j := range serversOf(&spec.Flows[i]) {
			if n.missing[j] = cmp.Or(n.missing[j], n.refusals[i]); n.refusals[i] == nil {
				n.crossing[j] = append(n.crossing[j], i)
			}
		}
	}
	return n
}

// Refusal says why a goal's flow, or else one that it meets, is silent in every run. It is nil if all can be played.
func (n *Network) Refusal(goal Quantity) (refusal *schema.Problem) {
	if goal.Kind.ofFlow() {
		refusal = n.refusals[goal.Flow]
	}
	for _, j := range n.serversFor(goal) {
		refusal = cmp.Or(refusal, n.missing[j])
	}
	return refusal
}

// serversFor lists where other flows can meet a goal.
func (n *Network) serversFor(goal Quantity) []int {
	switch f := &n.spec.Flows[goal.Flow]; {
	case goal.Kind == GroupBacklog:
		return []int{n.spec.Groups[goal.Group].At}
	case !goal.Kind.ofFlow():
		return []int{goal.Server}
	case !f.Replicated && (goal.Kind == Delay || goal.Kind == LeastDelay):
		return f.Paths[goal.Path].Servers
	default:
		return serversOf(f)
	}
}

func serversOf(f *schema.Flow) (servers []int) {
	for _, path := range f.Paths {
		servers = append(servers, path.Servers...)
	}
	slices.Sort(servers)
	return slices.Compact(servers)
}

// cast lists the flows that matter to a goal: its own first, if it has one,
// then those that it meets, then those that these meet.
func (n *Network) cast(goal Quantity) (flows []int) {
	servers := n.serversFor(goal)
	if goal.Kind.ofFlow() {
		flows = []int{goal.Flow}
	}
	for nearest := true; len(servers) > 0; nearest = false {
		var met []int
		for _, j := range servers {
			met = append(met, n.crossing[j]...)
		}
		slices.Sort(met)
		met = slices.DeleteFunc(slices.Compact(met), func(i int) bool { return slices.Contains(flows, i) })
		if !nearest && len(flows)+len(met) > fewFlows {
			break
		}
		if flows = append(flows, met...); len(flows) >= fewFlows {
			break
		}
		servers = nil
		for _, i := range met {
			servers = append(servers, serversOf(&n.spec.Flows[i])...)
		}
	}
	return flows[:min(len(flows), mostFlows)]
}

// narrow gives a simulator of some flows alone, and the goal in its terms.
func (n *Network) narrow(flows []int, goal Quantity) (*Simulator, Quantity) {
	spec := *n.spec
	spec.Flows, spec.Groups, spec.Deadlines = nil, nil, nil
	for _, i := range flows {
		spec.Flows = append(spec.Flows, n.spec.Flows[i])
	}
	if goal.Kind == GroupBacklog {
		group := n.spec.Groups[goal.Group]
		members := schema.Group{At: group.At}
		for k, i := range flows {
			if slices.Contains(group.Flows, i) {
				members.Flows = append(members.Flows, k)
			}
		}
		spec.Groups = []schema.Group{members}
	}
	goal.Flow, goal.Group = 0, 0
	return build(&spec), goal
}
