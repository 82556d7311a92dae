package mechanism

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// A network is the contracts, and what the mechanisms keep to write their rows.
type network struct {
	contract.Network
	spec  *schema.Network
	table []*Mechanism
	ports []port

	settings      []Setting
	settingParams map[Setting]int32
	// runs holds the run of each hop at a cyclic queue.
	runs map[int32]run
	// windows holds those of each gate, as many ports may share a schedule.
	windows map[gateKey]*gate.Windows
	buses   map[*schema.Bus]*bus
	// coneHops counts those that can reach each server, up to sizesAllowance.
	coneHops func() []int
}

// Describe gives the contracts of a model that was made from a spec, and what
// each of its Params of the kind Setting stands for. It fails for mechanisms
// that it cannot bound: to guess would be unsound.
func Describe(spec *schema.Network, net *model.Network) (*contract.Network, []Setting, error) {
	n, err := describe(table, spec, net)
	if err != nil {
		return nil, nil, err
	}
	return &n.Network, n.settings, nil
}

// At names the mechanisms of one server, so that Samples can be held to what they claim.
func At(spec *schema.Network, net *model.Network, server int) (names []string, err error) {
	n, err := describe(table, spec, net)
	if err != nil {
		return nil, err
	}
	for m := range n.ports[server].mechanisms {
		names = append(names, m.Name)
	}
	return names, nil
}

func describe(table []*Mechanism, spec *schema.Network, net *model.Network) (*network, error) {
	if err := checkRanked(spec); err != nil {
		return nil, err
	}
	n := &network{
		spec:          spec,
		table:         table,
		ports:         make([]port, len(net.Servers)),
		settingParams: map[Setting]int32{},
		buses:         map[*schema.Bus]*bus{},
		runs:          map[int32]run{},
		windows:       map[gateKey]*gate.Windows{},
	}
	n.Network = contract.Network{Network: *net, Ports: make([]contract.Port, len(net.Servers)), WhoBreaks: n.whoBreaks}
	n.coneHops = sync.OnceValue(func() []int { return n.ConeHops(sizesAllowance) })
	n.addClock()
	n.addPaces()
	n.addDues()
	n.listPorts()
	for j := range n.ports {
		if err := n.ports[j].describe(); err != nil {
			return nil, err
		}
	}
	if err := n.listTimings(); err != nil {
		return nil, err
	}
	return n, nil
}

// listPorts gives each port a contract without terms, and the mechanisms of its flows.
func (n *network) listPorts() {
	for j := range n.ports {
		n.Ports[j] = contract.Port{Blocking: none, Receive: none, OutputRate: math.Inf(1)}
		n.ports[j] = port{Port: &n.Ports[j], net: n, index: int32(j), stated: &n.spec.Servers[j]}
	}
	for k, m := range n.table {
		if m.atFlow == nil {
			continue
		}
		for i := range n.Flows {
			flow := &n.Flows[i]
			if !m.atFlow(flow) {
				continue
			}
			for _, hop := range n.Hops[flow.FirstHop:flow.EndHop] {
				n.ports[hop.Server].present.add(k)
			}
		}
	}
}

// whoBreaks looks at queues, then at flows and then at the port, as a flow's
// mechanism says more than what follows from it at a port.
func (n *network) whoBreaks(j int32, promises contract.Promises) string {
	breaking := slices.DeleteFunc(slices.Clone(n.table), func(m *Mechanism) bool { return m.keeps.Has(promises) })
	for k := range n.spec.Queues {
		q := &n.spec.Queues[k]
		for _, m := range breaking {
			if q.Server == int(j) && m.atQueue != nil && m.atQueue(q) {
				return m.clause(n.Servers[q.Server].Name)
			}
		}
	}
	for _, h := range n.Servers[j].Hops {
		for _, m := range breaking {
			if m.atFlow != nil && m.atFlow(n.FlowOf(h)) {
				return m.clause(n.FlowOf(h).Name)
			}
		}
	}
	if m := n.ports[j].breaker(promises); m != nil {
		return m.clause(n.Servers[j].Name)
	}
	return ""
}

func (m *Mechanism) clause(owner string) string { return fmt.Sprintf("%s has %s", owner, m.Name) }
