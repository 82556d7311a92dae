package wopanet

import (
	"fmt"
	"slices"
	"strings"

	"nclint/schema/internal/foreign"
)

// setTraffic gives a flow of the spec all but its paths.
func (m *importer) setTraffic(entry foreign.Mapping, flow *element) {
	if m.isLeakyBucket(flow) {
		m.setBucket(entry, flow)
	} else {
		m.setPeriodic(entry, flow)
	}
	entry.Set("priority", inherited("priority", flow, m.network))
	deadline := inherited("deadline", flow, m.network)
	// This default is WOPANet's own; xTFA has none.
	if period := entry.Get("period"); deadline == nil && period.Valid() && !m.saihu {
		deadline = foreign.Derived(period, flow.Tag)
	}
	entry.SetDelayBudget(deadline)
}

func (m *importer) setBucket(entry foreign.Mapping, flow *element) {
	burst := m.require("lb-burst", "1500B", flow, m.network)
	rate := m.require("lb-rate", "1Mbps", flow, m.network)
	m.leaveOutUnused(flow, leakyBucket, "period", "jitter", "max-simultaneous-packets")
	payload, packet := m.statedLargest(flow)
	switch {
	case payload != nil || packet != nil:
	case m.saihu && foreign.Value(m.network.Get("overhead")) == 0:
		packet = foreign.Derived(burst, flow.Tag)
	default:
		payload, packet = foreign.Derived(burst, flow.Tag), foreign.Derived(burst, flow.Tag)
	}
	rate, burst = m.onTheWire(flow, rate, burst, larger(payload, packet, flow))
	entry.Set("rate", rate).Set("burst", burst)
	m.setFrames(entry, flow, payload, packet)
}

func (m *importer) setPeriodic(entry foreign.Mapping, flow *element) {
	period := m.require("period", "2", flow, m.network)
	if period.Valid() && foreign.Value(period) == 0 {
		m.Reject(period.Span, "period must be above zero", `give the time between two frames, as in period="2" for 2 ms`)
	}
	entry.Set("period", period).Set("jitter", inherited("jitter", flow, m.network)).
		Set("packets", inherited("max-simultaneous-packets", flow, m.network))
	m.leaveOutUnused(flow, periodic, "lb-burst", "lb-rate")
	payload, packet := m.statedLargest(flow)
	switch {
	case payload != nil:
	// Saihu's networks say 0 for a fluid, which would make this flow send nothing.
	case packet == nil || packet == m.network.Get("maximum-packet-size") && foreign.Value(packet) == 0:
		payload = m.require("max-payload", "1500", flow)
	case m.saihu && foreign.Value(packet) < foreign.Value(m.including(m.overheadOf(flow), impliedSize(xtfaPayload, flow), flow)):
		payload = impliedSize(xtfaPayload, flow)
	}
	m.setFrames(entry, flow, payload, packet)
}

func (m *importer) isLeakyBucket(flow *element) bool {
	for _, level := range []*element{flow, m.network} {
		var curve string
		if stated := level.Get("arrival-curve"); stated != nil {
			curve = strings.ToLower(strings.TrimSpace(stated.Text))
		}
		switch {
		case curve == leakyBucket:
			return true
		case curve == periodic, level.Get("period") != nil:
			return false
		case level.Get("lb-burst") != nil, level.Get("lb-rate") != nil:
			return true
		}
	}
	return m.saihu
}

// leaveOutUnused names the attributes that belong to the other kind of flow.
func (m *importer) leaveOutUnused(flow *element, kind string, names ...string) {
	for _, field := range flow.Attributes {
		if slices.Contains(names, field.Key) && field.Value.Text != "0" {
			m.LeaveOut(whole(field), fmt.Sprintf("%s is not modelled for a %s flow", field.Key, kind),
				"a flow has either a period, or lb-burst and lb-rate; remove what does not hold")
		}
	}
}
