package export

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"nclint/internal/policing"
	"nclint/schema"
)

var priorityNames = []string{"zero", "one", "two", "three", "four", "five", "six", "seven"}

// A meter is a flow's policer at the port's node. Its id is the same in the exports of all that node's ports.
type meter struct {
	schema.Policer
	flow *schema.Flow
	id   int
}

// meters lists those of the flows that the port carries, and of any that leave the node by no port.
func (p *port) meters() (meters []meter) {
	if p.server.Port == nil {
		return nil
	}
	node := p.server.Port.From
	leaves := func(path schema.Path) bool {
		return slices.ContainsFunc(path.Servers, func(j int) bool { return p.network.Servers[j].Port.From == node })
	}
	id := 0
	for i := range p.network.Flows {
		flow := &p.network.Flows[i]
		k := slices.IndexFunc(flow.Policers, func(policer schema.Policer) bool { return policer.Node == node })
		if k < 0 {
			continue
		}
		id++
		if p.carries(flow) || !slices.ContainsFunc(flow.Paths, leaves) {
			meters = append(meters, meter{flow.Policers[k], flow, id})
		}
	}
	return meters
}

// The formats take whole numbers. A meter that is rounded up drops no more.
func (m meter) bitsPerSecond() string {
	return fmt.Sprintf("%.0f", math.Ceil(policing.Trimmed(m.Rate.Value)))
}

func (m meter) bytes() int64 { return int64(math.Ceil(policing.Trimmed(m.Burst.Value) / 8)) }

// noteMeters is for tc, whose filters need the addresses of a flow.
func (p *port) noteMeters() {
	for _, m := range p.meters() {
		p.note("the policer of %s is not set up here; where it comes in, filter it with action police rate %sbit burst %d drop", m.flow.Name, m.bitsPerSecond(), m.bytes())
	}
}

// meterTables is the bridge's part of 802.1Qci, or nothing.
func (p *port) meterTables() []element {
	filters := container("stream-filters")
	gates := container("stream-gates")
	meters := container("flow-meters")
	for _, m := range p.meters() {
		match, matchable := p.matchFor(m)
		if !matchable {
			p.lose("the policer of %s is left out, as no filter could tell it from other traffic; give it a stream_handle of its own", m.flow.Name)
			continue
		}
		if m.bytes() > math.MaxUint32 {
			p.lose("the policer of %s is left out, as its burst is too large for the module", m.flow.Name)
			continue
		}
		filters.children = append(filters.children, container("stream-filter-instance-table", slices.Concat(
			[]element{leaf("stream-filter-instance-id", m.id)}, match,
			[]element{leaf("max-sdu-size", 0), leaf("stream-gate-ref", m.id), leaf("flow-meter-ref", m.id), leaf("flow-meter-enable", "true")},
		)...))
		gates.children = append(gates.children, container("stream-gate-instance-table",
			leaf("stream-gate-instance-id", m.id), leaf("gate-enable", "false"), leaf("admin-gate-states", "open")))
		meters.children = append(meters.children, container("flow-meter-instance-table",
			leaf("flow-meter-instance-id", m.id), leaf("committed-information-rate", m.bitsPerSecond()), leaf("committed-burst-size", m.bytes()),
			leaf("excess-information-rate", 0), leaf("excess-burst-size", 0),
			leaf("coupling-flag", "zero"), leaf("color-mode", "color-blind"), leaf("drop-on-yellow", "true")))
	}
	if len(meters.children) == 0 {
		return nil
	}
	node := p.network.Nodes[p.server.Port.From].Name
	p.note("the meters are for a bridge and a component named %s, and replace any with their numbers; the device must give each stream its handle", node)
	const psfp = ieee + "psfp-bridge"
	component := container("component", leaf("name", node), meters.in("", psfp), gates.in("", psfp), filters.in("", psfp))
	return []element{container("bridges", container("bridge", leaf("name", node), component)).in("", ieee+"bridge")}
}

// matchFor gives the leaves by which a filter takes the frames of a meter's flow, and no others.
func (p *port) matchFor(m meter) (match []element, matchable bool) {
	if handle := m.flow.StreamHandle; handle != nil {
		sharesIt := func(other schema.Flow) bool {
			return other.Name != m.flow.Name && other.StreamHandle != nil && *other.StreamHandle == *handle
		}
		return []element{leaf("stream-handle", *handle), leaf("priority-spec", "wildcard")}, !slices.ContainsFunc(p.network.Flows, sharesIt)
	}
	priority := m.flow.Priority
	if priority < 0 || priority >= len(priorityNames) || len(m.flow.PriorityAt) > 0 || !p.isAloneIn(m) {
		return nil, false
	}
	return []element{leaf("wildcard", ""), leaf("priority-spec", priorityNames[priority])}, true
}

// isAloneIn says that a meter's flow is all that has its priority at the node. Where links may fail, any flow may come there.
func (p *port) isAloneIn(m meter) bool {
	network := p.network
	priority := m.flow.Priority
	mayFail := slices.ContainsFunc(network.Flows, func(flow schema.Flow) bool { return flow.Budget.Failures > 0 })
	for i := range network.Flows {
		flow := &network.Flows[i]
		hasIt := flow.Priority == priority || slices.Contains(slices.Collect(maps.Values(flow.PriorityAt)), priority)
		if comes := hasIt && (mayFail || policing.Copies(network, flow, m.Node) > 0); comes != (flow == m.flow) {
			return false
		}
	}
	return !slices.ContainsFunc(network.Servers, func(server schema.Server) bool {
		return server.Background != nil && server.Background.Priority == priority
	})
}
