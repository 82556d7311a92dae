package search

import (
	"cmp"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/play"
	"nclint/schema"
)

// Any source may stay silent. So a run of some of a network's flows is a run of
// the network, and a search need only play those that can get in its goal's way.

const (
	// A flow that only disturbs others is played if that makes at most fewFlows.
	fewFlows = 32
	// mostFlows keeps a run short enough for there to be many.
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
	n := &Network{
		spec:     spec,
		refusals: play.Refusals(spec),
		crossing: make([][]int, len(spec.Servers)),
		missing:  make([]*schema.Problem, len(spec.Servers)),
	}
	for i, refusal := range n.refusals {
		for _, j := range serversOf(&spec.Flows[i]) {
			n.missing[j] = cmp.Or(n.missing[j], refusal)
			if refusal == nil {
				n.crossing[j] = append(n.crossing[j], i)
			}
		}
	}
	n.shareBuses()
	return n
}

// shareBuses lets each port of a bus meet the flows of them all.
func (n *Network) shareBuses() {
	crossing := map[*schema.Bus][]int{}
	missing := map[*schema.Bus]*schema.Problem{}
	for j := range n.spec.Servers {
		if bus := n.spec.BusOf(j); bus != nil {
			crossing[bus] = append(crossing[bus], n.crossing[j]...)
			missing[bus] = cmp.Or(missing[bus], n.missing[j])
		}
	}
	for j := range n.spec.Servers {
		if bus := n.spec.BusOf(j); bus != nil {
			n.crossing[j] = crossing[bus]
			n.missing[j] = missing[bus]
		}
	}
}

// Refusal says why a goal's flow, or else one that it meets, is silent in every run. It is nil if all can be played.
func (n *Network) Refusal(goal sim.Quantity) (refusal *schema.Problem) {
	if goal.Kind.OfFlow() {
		refusal = n.refusals[goal.Flow]
	}
	for _, j := range n.serversFor(goal) {
		refusal = cmp.Or(refusal, n.missing[j])
	}
	return refusal
}

// serversFor lists where other flows can meet a goal.
func (n *Network) serversFor(goal sim.Quantity) []int {
	f := &n.spec.Flows[goal.Flow]
	switch {
	case goal.Kind == sim.GroupBacklog:
		return []int{n.spec.Groups[goal.Group].At}
	case !goal.Kind.OfFlow():
		return []int{goal.Server}
	case !f.Replicated && goal.Kind.OfPath():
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

// flowsFor lists the flows that matter to a goal: its own first, if it has one,
// then those that it meets, then those that these meet.
func (n *Network) flowsFor(goal sim.Quantity) (flows []int) {
	servers := n.serversFor(goal)
	if goal.Kind.OfFlow() {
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
		flows = append(flows, met...)
		if len(flows) >= fewFlows {
			break
		}
		servers = nil
		for _, i := range met {
			servers = append(servers, serversOf(&n.spec.Flows[i])...)
		}
	}
	return flows[:min(len(flows), mostFlows)]
}

// narrow gives a spec of some flows alone, and the goal in its terms.
func (n *Network) narrow(flows []int, goal sim.Quantity) (*schema.Network, sim.Quantity) {
	spec := *n.spec
	spec.Flows, spec.Groups, spec.Deadlines = nil, nil, nil
	for _, i := range flows {
		spec.Flows = append(spec.Flows, n.spec.Flows[i])
	}
	if goal.Kind == sim.GroupBacklog {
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
	return &spec, goal
}
