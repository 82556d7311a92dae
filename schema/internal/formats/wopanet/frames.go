package wopanet

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

// What xTFA takes, in bytes, for the sizes that a flow leaves out.
const (
	xtfaPayload  = "1"
	xtfaOverhead = "16"
	xtfaPacket   = "64"
)

func impliedSize(bytes string, owner *element) *document.Node {
	size := foreign.Word(owner.Tag, bytes)
	size.Unit = "B"
	return size
}

// sharesOverhead says whether the spec's one overhead can stand for that of
// every flow. If not, each flow's sizes include its own.
func (m *importer) sharesOverhead() bool {
	shared := m.network.Get("overhead")
	return !slices.ContainsFunc(m.flows, func(f *flow) bool {
		// Padding takes in the overhead, while a spec adds it on top.
		payload, packet := m.statedLargest(f.element)
		padded := foreign.Value(inherited("minimum-packet-size", f.element, m.network)) > 0 ||
			m.saihu && packet == nil && foreign.Below(payload, impliedSize(xtfaPacket, f.element))
		return foreign.Value(m.overheadOf(f.element)) != foreign.Value(shared) || padded && foreign.Value(shared) > 0
	})
}

func (m *importer) specOverhead() *document.Node {
	switch {
	case m.overheadShared:
		return m.network.Get("overhead")
	case m.saihu:
		return nil
	default:
		// A spec of links says so if its sizes are those on the wire.
		return impliedSize("0", m.network)
	}
}

// overheadOf is what a flow adds to each payload, or nil.
func (m *importer) overheadOf(flow *element) *document.Node {
	if stated := inherited("overhead", flow, m.network); stated != nil || !m.saihu {
		return stated
	}
	return impliedSize(xtfaOverhead, flow)
}

// including adds an overhead to a size, unless the spec does so.
func (m *importer) including(overhead, size *document.Node, flow *element) *document.Node {
	if !size.Valid() || m.overheadShared || foreign.Value(overhead) == 0 {
		return size
	}
	return foreign.Derived(m.Sum("the frame with its overhead", size, overhead, flow.Tag), flow.Tag)
}

// larger is one of two sizes, of which either may be absent.
func larger(a, b *document.Node, flow *element) *document.Node {
	switch {
	case a == nil || b == nil:
		return cmp.Or(a, b)
	case foreign.Below(a, b):
		return foreign.Derived(b, flow.Tag)
	default:
		return foreign.Derived(a, flow.Tag)
	}
}

// statedLargest gives the largest sizes at the nearest level that has either.
func (m *importer) statedLargest(flow *element) (payload, packet *document.Node) {
	for _, level := range []*element{flow, m.network} {
		if payload, packet = level.Get("max-payload"), level.Get("maximum-packet-size"); payload != nil || packet != nil {
			break
		}
	}
	return payload, packet
}

// setFrames gives a flow of the spec its largest and its smallest frame.
func (m *importer) setFrames(entry foreign.Mapping, flow *element, payload, packet *document.Node) {
	for _, pair := range [][2]string{{"min-payload", "max-payload"}, {"minimum-packet-size", "maximum-packet-size"}} {
		if least, most := flow.Get(pair[0]), flow.Get(pair[1]); foreign.Below(most, least) {
			m.Reject(least.Span, fmt.Sprintf("%s %s is above %s %s", pair[0], foreign.Written(least), pair[1], foreign.Written(most)),
				fmt.Sprintf("lower %s or raise %s", pair[0], pair[1]))
		}
	}
	if m.saihu && packet == nil {
		packet = impliedSize(xtfaPacket, flow)
	} else {
		packet = m.including(m.network.Get("overhead"), packet, flow)
	}
	overhead := m.overheadOf(flow)
	largest := larger(m.including(overhead, payload, flow), packet, flow)
	// Whether padding includes the network's overhead is open, so the largest
	// frame has it added and the smallest has not.
	padded := inherited("minimum-packet-size", flow, m.network)
	if foreign.Below(largest, padded) {
		largest = foreign.Derived(m.including(m.network.Get("overhead"), padded, flow), flow.Tag)
	}
	least := m.including(overhead, inherited("min-payload", flow, m.network), flow)
	// A default that does not fit the flow says nothing of its frames.
	if foreign.Below(largest, least) {
		least = nil
	}
	if least == nil || foreign.Below(least, padded) {
		least = padded
	}
	entry.Set("max_packet", largest)
	if foreign.Value(least) > 0 {
		entry.Set("min_packet", least)
	}
}

// onTheWire scales a token bucket by the overhead of its smallest frames, where
// the spec does not. xTFA's buckets count whole frames already.
func (m *importer) onTheWire(flow *element, rate, burst, largest *document.Node) (wireRate, wireBurst *document.Node) {
	overhead := m.overheadOf(flow)
	if m.overheadShared || m.saihu && foreign.Value(m.network.Get("overhead")) == 0 || foreign.Value(overhead) == 0 || foreign.Value(largest) == 0 {
		return rate, burst
	}
	smallest := larger(inherited("min-payload", flow, m.network), inherited("minimum-packet-size", flow, m.network), flow)
	if foreign.Value(smallest) == 0 {
		m.LeaveOut(flow.Tag, describe(flow)+" pays the overhead as if all its frames were full-size; smaller frames would pay more",
			"state its min-payload too, even if all its frames have one size")
	}
	if foreign.Value(smallest) == 0 || foreign.Below(largest, smallest) {
		smallest = largest
	}
	return m.WithOverhead("lb-rate with the overhead", rate, smallest, overhead, flow.Tag),
		m.WithOverhead("lb-burst with the overhead", larger(burst, largest, flow), smallest, overhead, flow.Tag)
}
