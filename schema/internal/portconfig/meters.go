package portconfig

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// addMeters makes each meter of a config the policer of a flow at the port's node, or else
// names it as not modelled. Meters belong to a whole device, so those of idle ports count too.
func addMeters(network *resolved.Network) {
	for _, port := range network.Doc.Root.Get("ports").ValidFields() {
		config := port.Value.Get("config")
		if config == nil || config.Config == nil || len(config.Config.Meters) == 0 {
			continue
		}
		sender, _, _ := strings.Cut(port.Key, resolved.PortArrow)
		node := slices.IndexFunc(network.Topology.Nodes, func(node resolved.Node) bool { return node.Key == sender })
		for _, meter := range config.Config.Meters {
			m := meterMatch{network, meter, node}
			if problem := m.add(); problem != nil && !slices.Contains(network.UnmatchedMeters, *problem) {
				network.UnmatchedMeters = append(network.UnmatchedMeters, *problem)
			}
		}
	}
}

// A meterMatch looks for the flow of one meter.
type meterMatch struct {
	network *resolved.Network
	deployed.Meter
	node int
}

// add gives what keeps the meter from being modelled, if anything does.
func (m meterMatch) add() *source.Problem {
	const mostNamed = 3
	var names []string
	var flow *resolved.Flow
	for i := range m.network.Flows {
		if m.takes(&m.network.Flows[i]) {
			flow = &m.network.Flows[i]
			names = append(names, flow.Key)
		}
	}
	if m.Handle == nil && slices.ContainsFunc(m.network.Servers, m.takesBackground) {
		names = append(names, "the background")
		flow = nil
	}
	switch {
	case len(names) == 0 && m.Handle != nil:
		return m.leaveOut("no flow is known to be its stream", fmt.Sprintf("give that flow stream_handle: %d, and the filter's priority", *m.Handle))
	case len(names) == 0:
		return m.leaveOut("no flow of its priority comes to that node", "add the flow, or ignore this finding")
	case len(names) > 1 || flow == nil:
		return m.leaveOut("it may count "+wording.List(names, mostNamed), "a policer is for one flow; give each a stream_handle, a filter and a meter of its own")
	case m.MaxPayload > 0 && math.Ceil(flow.MaxPacket().Value/8)-headerBytes > float64(m.MaxPayload):
		return m.leaveOut(fmt.Sprintf("its max-sdu-size drops %s's frames of %s", flow.Key, flow.MaxPacket()), "raise that limit, or lower the flow's max_packet")
	}
	return m.addTo(flow)
}

// takes says that a flow's frames may match the filter. Where links may fail, any flow may come to its node.
func (m meterMatch) takes(flow *resolved.Flow) bool {
	priorities := slices.AppendSeq([]int{flow.Priority}, maps.Values(flow.PriorityAt))
	if m.Priority != nil && !slices.Contains(priorities, *m.Priority) {
		return false
	}
	if m.Handle != nil {
		return flow.Value.Get("stream_handle").IntOr(-1) == *m.Handle
	}
	return m.network.MindsFailures || m.network.ComesTo(flow, m.node)
}

func (m meterMatch) takesBackground(server resolved.Server) bool {
	return server.Background != nil && (m.Priority == nil || *m.Priority == server.BackgroundPriority())
}

// addTo puts the meter in the place of any that the spec states. Several files of a node may repeat it.
func (m meterMatch) addTo(flow *resolved.Flow) *source.Problem {
	policer := resolved.Policer{
		Node: m.node, Span: m.Span, Deployed: true,
		Rate: resolved.Rate(measured(m.Rate, "bps")), Burst: resolved.Size(measured(m.Burst, "B")),
	}
	k := slices.IndexFunc(flow.Policers, func(p resolved.Policer) bool { return p.Node == m.node })
	switch {
	case k < 0:
		flow.Policers = append(flow.Policers, policer)
	case !flow.Policers[k].Deployed:
		flow.Policers[k] = policer
	case flow.Policers[k].Rate.Value != policer.Rate.Value || flow.Policers[k].Burst.Value != policer.Burst.Value:
		return m.leaveOut(flow.Key+" has another meter at that node", "keep one, or give both the same rate and burst")
	}
	return nil
}

func (m meterMatch) leaveOut(reason, help string) *source.Problem {
	node := m.network.Topology.Nodes[m.node].Key
	return &source.Problem{Span: m.Span, Message: fmt.Sprintf("the meter of this stream filter at %s is not checked, as %s", node, reason), Help: help}
}
