package blame

import (
	"fmt"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/internal/quantity"
	"nclint/internal/wording"
	"nclint/schema"
)

// An omission is a least value that a spec may leave out. Bounds must then allow for 0.
type omission struct {
	// advice takes the names of those that leave it out, and the bound if they did not.
	advice string
	// state gives a spec that has it as high as it can be, at some servers. It lists the entries that lacked it.
	state func(spec *schema.Network, at []bool) (stated *schema.Network, lacking []Cause)
}

var omissions = []omission{
	{"if the frames of %s are always full, state `min_packet`: the bound is then %s", stateMinPacket},
	{"if the latency of %s never varies, state `min_latency`: the bound is then %s", stateMinLatency},
}

func stateMinPacket(spec *schema.Network, at []bool) (*schema.Network, []Cause) {
	stated := *spec
	stated.Flows = slices.Clone(spec.Flows)
	var lacking []Cause
	for i := range stated.Flows {
		flow := &stated.Flows[i]
		starts := func(path schema.Path) bool { return at[path.Servers[0]] }
		if flow.MinPacket == nil && flow.MaxPacket != nil && slices.ContainsFunc(flow.Paths, starts) {
			flow.MinPacket = flow.MaxPacket
			lacking = append(lacking, Cause{flow.MaxPacket.Span, flow.Name})
		}
	}
	return &stated, lacking
}

func stateMinLatency(spec *schema.Network, at []bool) (*schema.Network, []Cause) {
	stated := *spec
	stated.Servers = slices.Clone(spec.Servers)
	var lacking []Cause
	for j := range stated.Servers {
		server := &stated.Servers[j]
		latency := server.Service[0].Latency
		if at[j] && server.MinLatency == nil && server.Port != nil && quantity.Value(latency) > 0 {
			server.MinLatency = latency
			lacking = append(lacking, Cause{latency.Span, spec.Nodes[server.Port.From].Name})
		}
	}
	return &stated, lacking
}

// Omissions tells which budgets would be met if a spec said more. It is safe for concurrent use.
type Omissions struct {
	network *solved.Network
	// stated has the network without each of omissions, or nil.
	stated []func() *solved.Network
}

// OmissionsOf gives none unless the network has ports at which least values matter
// much, and an allowance of work pays for analysing it again.
func OmissionsOf(e *solved.Network, allowance int64) *Omissions {
	o := &Omissions{network: e}
	shaped := func(p contract.Port) bool { return p.Ranked && !p.Has(contract.Plain) }
	if e.Work() > allowance || !slices.ContainsFunc(e.Net.Ports, shaped) {
		return o
	}
	everywhere := slices.Repeat([]bool{true}, len(e.Spec.Servers))
	for _, one := range omissions {
		o.stated = append(o.stated, sync.OnceValue(func() *solved.Network {
			spec, lacking := one.state(e.Spec, everywhere)
			if len(lacking) == 0 {
				return nil
			}
			// A spec that is refused so is merely of no help.
			stated, _ := e.For(spec, false)
			return stated
		}))
	}
	return o
}

// Causes names the first omission without which a goal would be met, if there is one.
func (o *Omissions) Causes(d *Diagnosis) []Cause {
	const mostNamed = 3
	goal := d.Goal
	if goal.Budget == nil || goal.Target.Failed() || goal.Target.Kind == engine.NodeBacklog {
		return nil
	}
	for k, stated := range o.stated {
		if stated() == nil || !stated().Within(goal.Target, goal.Budget.Value) {
			continue
		}
		cone := o.network.Net.Upstream(func(j int32) bool { return int(j) == d.Worst.Server })
		_, lacking := omissions[k].state(o.network.Spec, cone)
		if len(lacking) == 0 {
			continue
		}
		names := make([]string, len(lacking))
		for n, entry := range lacking {
			names[n] = entry.Message
		}
		slices.Sort(names)
		names = slices.Compact(names)
		return []Cause{{lacking[0].Span, fmt.Sprintf(omissions[k].advice, wording.List(names, mostNamed), o.words(stated(), goal))}}
	}
	return nil
}

func (o *Omissions) words(stated *solved.Network, goal engine.Goal) string {
	bound := stated.Bound(goal.Target).Value
	if engine.SubjectOf(o.network.Spec, goal.Target).IsTime {
		return schema.FormatSeconds(bound)
	}
	return schema.FormatBits(bound)
}
