// Package port says what each server guarantees to the traffic that crosses
// it. The methods ask here, and know no scheduler by name. Each mechanism has
// a file.
package port

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/model"
	"nclint/schema"
)

// A Port is what one server guarantees. The zero Port guarantees nothing.
type Port struct {
	// WorkConserving says that the server sends whenever anything waits, so
	// that its service curve is strict for all its traffic together. The tree
	// methods need that, and so does any bound that ignores the Queues.
	WorkConserving bool
	// Queues part the server's hops, and go first in this order. There are
	// none if nothing is known of the order of service.
	Queues []Queue
	// Ranked says that a flow's priority decides its queue.
	Ranked bool
	// OutputRate caps what leaves, but for one packet. It may be +Inf.
	OutputRate float64
	// Receive is the Param of the time added to flows that end after the port, or model.None.
	Receive int32
	// Ideal says that the linear model is all that is known of this server
	// and its flows, so that the model's worst case can really happen.
	Ideal bool
}

// A Queue is traffic that is served in the order of arrival. Its service is
// the server's, less the queues before it and one packet of Blocking. That
// curve is not strict.
type Queue struct {
	// Hops are in the order of their server's.
	Hops []int32
	// Blocking is the flow with the largest packet that can be in the way, or model.None.
	Blocking int32
	// Slack is the long-term rate that this queue and those before it leave.
	Slack float64
}

// A Network is a model and what its servers guarantee.
type Network struct {
	model.Network
	Ports []Port
	// Settings describes the model's Params of that kind.
	Settings      []Setting
	settingParams map[Setting]int32
}

// A scheduler describes a server that has it.
type scheduler func(net *model.Network, server *model.Server) Port

var schedulers = map[schema.Scheduler]scheduler{
	"":               arbitrary,
	schema.Arbitrary: arbitrary,
	schema.FIFO:      fifo,
	schema.Priority:  priority,
}

// Describe fails for a mechanism that it does not know: to guess would be unsound.
func Describe(spec *schema.Network, net *model.Network) (*Network, error) {
	n := &Network{Network: *net, Ports: make([]Port, len(net.Servers)), settingParams: map[Setting]int32{}}
	if slices.ContainsFunc(spec.Flows, func(flow schema.Flow) bool {
		return flow.Replicated || flow.PriorityAt != nil || flow.Budget.Jitter != nil
	}) {
		return nil, errors.New("a flow has settings that are not modelled")
	}
	ports := n.Ports
	for j := range ports {
		stated, server := &spec.Servers[j], &net.Servers[j]
		describe, known := schedulers[stated.Scheduler]
		if !known {
			return nil, fmt.Errorf("server %s has the unknown scheduler %q", stated.Name, stated.Scheduler)
		}
		if len(spec.Queues) > 0 || stated.Reorders || stated.PriorityMap != nil {
			return nil, fmt.Errorf("server %s has settings that are not modelled", stated.Name)
		}
		ports[j] = describe(net, server)
		ports[j].OutputRate = math.Inf(1)
		if stated.LinkRate != nil {
			ports[j].OutputRate = stated.LinkRate.Value
		}
		if ports[j].Receive = model.None; stated.Port != nil {
			receiver := &spec.Nodes[stated.Port.To]
			ports[j].Receive = n.setting("receive_latency", receiver.Name, receiver.ReceiveLatency)
		}
		ports[j].Ideal = !ports[j].Informative() && isLinear(net, server)
	}
	return n, nil
}

// Informative says that more is known than that the port never idles.
func (p *Port) Informative() bool {
	return !p.WorkConserving || p.Queues != nil || !math.IsInf(p.OutputRate, 1)
}

func isLinear(net *model.Network, server *model.Server) bool {
	return len(server.Service) == 1 && server.Largest == model.None &&
		!slices.ContainsFunc(server.Hops, func(h int32) bool { return len(net.Flows[net.Hops[h].Flow].Arrival) > 1 })
}

// KeepsUp says that a server's strict service curve bounds all its traffic,
// whatever the order of service.
func (n *Network) KeepsUp(server int32) bool {
	return n.Ports[server].WorkConserving && n.Servers[server].Slack >= 0
}
