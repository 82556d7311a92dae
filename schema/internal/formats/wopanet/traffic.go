package wopanet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

// setTraffic gives a flow of the spec all but its paths.
func (m *importer) setTraffic(entry foreign.Mapping, flow *element) {
	setting := func(name string) *document.Node { return inherited(name, flow, m.network) }
	largest := m.largestFrame(flow)
	if m.isLeakyBucket(flow) {
		burst := m.require("lb-burst", "1500B", flow, m.network)
		entry.Set("rate", m.require("lb-rate", "1Mbps", flow, m.network)).Set("burst", burst)
		m.leaveOutUnused(flow, leakyBucket, "period", "jitter", "max-simultaneous-packets")
		if largest == nil {
			largest = foreign.Derived(burst, flow.Tag)
		}
	} else {
		period := m.require("period", "2", flow, m.network)
		if period.Valid() && foreign.Value(period) == 0 {
			m.Reject(period.Span, "period must be above zero", `give the time between two frames, as in period="2" for 2 ms`)
		}
		entry.Set("period", period).Set("jitter", setting("jitter")).Set("packets", setting("max-simultaneous-packets"))
		m.leaveOutUnused(flow, periodic, "lb-burst", "lb-rate")
		// Saihu's networks say 0 for a fluid, which would make this flow send nothing.
		if largest == nil || largest == m.network.Get("maximum-packet-size") && foreign.Value(largest) == 0 {
			largest = m.require("max-payload", "1500", flow)
		}
	}
	m.setFrames(entry, flow, largest)
	entry.Set("priority", setting("priority"))
	if deadline := setting("deadline"); deadline != nil {
		entry.Set("budget", foreign.NewMapping(deadline.Span).Set("delay", deadline).Node)
	}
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

// largestFrame is nil if neither the flow nor the network states it.
func (m *importer) largestFrame(flow *element) *document.Node {
	for _, level := range []*element{flow, m.network} {
		switch payload, packet := level.Get("max-payload"), level.Get("maximum-packet-size"); {
		case payload == nil && packet == nil:
		case payload == nil || packet == nil:
			return cmp.Or(payload, packet)
		case foreign.Below(payload, packet):
			return foreign.Derived(packet, flow.Tag)
		default:
			return foreign.Derived(payload, flow.Tag)
		}
	}
	return nil
}

func (m *importer) setFrames(entry foreign.Mapping, flow *element, largest *document.Node) {
	for _, pair := range [][2]string{{"min-payload", "max-payload"}, {"minimum-packet-size", "maximum-packet-size"}} {
		if least, most := flow.Get(pair[0]), flow.Get(pair[1]); foreign.Below(most, least) {
			m.Reject(least.Span, fmt.Sprintf("%s %s is above %s %s", pair[0], foreign.Written(least), pair[1], foreign.Written(most)),
				fmt.Sprintf("lower %s or raise %s", pair[0], pair[1]))
		}
	}
	overhead := foreign.Value(m.network.Get("overhead"))
	if own := flow.Get("overhead"); own != nil && foreign.Value(own) > overhead {
		m.LeaveOut(own.Span, "an overhead above the network's is not modelled", "raise the overhead of the <network>, or add the difference to max-payload")
	}
	// A frame is padded to minimum-packet-size.
	padded := inherited("minimum-packet-size", flow, m.network)
	if padded.Valid() && largest.Valid() && foreign.Value(largest)+overhead < foreign.Value(padded) {
		largest = foreign.Derived(padded, flow.Tag)
	}
	smallest := inherited("min-payload", flow, m.network)
	if smallest == nil || foreign.Below(smallest, padded) {
		smallest = padded
	}
	switch {
	case foreign.Value(smallest) == 0:
		smallest = nil
	case foreign.Below(largest, smallest):
		smallest = foreign.Derived(largest, flow.Tag)
	}
	entry.Set("max_packet", largest).Set("min_packet", smallest)
}
