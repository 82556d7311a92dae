package checker

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"nclint/checker/internal/model"
	"nclint/schema"
)

// compile derives the mathematical model of a variant of a spec.
func compile(spec *schema.Network, v variant) *model.Network {
	servers := make([]model.Server, len(spec.Servers))
	byName := make([]int, len(spec.Servers))
	for j := range servers {
		servers[j], byName[j] = v.server(&spec.Servers[j]), j
	}
	slices.SortFunc(byName, func(a, b int) int { return cmp.Compare(spec.Servers[a].Name, spec.Servers[b].Name) })
	for rank, j := range byName {
		servers[j].Rank = rank
	}
	flows := make([]model.Flow, len(spec.Flows))
	for i := range flows {
		flows[i] = v.flow(&spec.Flows[i], v.value(spec.Overhead))
	}
	net := model.New(servers, flows)
	v.setSlacks(spec, net)
	return net
}

var schedulers = map[schema.Scheduler]model.Scheduler{schema.FIFO: model.FIFO, schema.Priority: model.Priority}

func (v variant) server(spec *schema.Server) model.Server {
	server := model.Server{Scheduler: schedulers[spec.Scheduler], LinkRate: math.Inf(1), Propagation: v.value(spec.Propagation)}
	if spec.LinkRate != nil {
		server.LinkRate = v.value(spec.LinkRate)
	}
	for p, piece := range spec.Service {
		server.Service = append(server.Service, model.RateLatency{Rate: v.value(piece.Rate), Latency: v.value(piece.Latency)})
		if this, best := server.Service[p], server.Service[server.LongTerm]; this.Rate > best.Rate || this.Rate == best.Rate && this.Latency < best.Latency {
			server.LongTerm = p
		}
	}
	return server
}

func (v variant) flow(spec *schema.Flow, overhead float64) model.Flow {
	flow := model.Flow{Priority: v.priorityOf(spec), Paths: make([][]int, len(spec.Paths))}
	for p, path := range spec.Paths {
		flow.Paths[p] = path.Servers
	}
	if spec.Period != nil {
		flow.Packet = v.value(spec.MaxPacket) + overhead
		burst := float64(spec.Packets) * flow.Packet
		rate := burst / v.value(spec.Period) * v.growth()
		flow.Arrival = []model.TokenBucket{{Rate: rate, Burst: burst + rate*v.value(spec.Jitter)}}
		return flow
	}
	framing := 1.0
	if smallest := v.value(smallestFrame(spec)); smallest > 0 {
		flow.Packet, framing = v.value(spec.MaxPacket)+overhead, (smallest+overhead)/smallest
	}
	for p, piece := range spec.Arrival {
		flow.Arrival = append(flow.Arrival, model.TokenBucket{
			Rate: v.value(piece.Rate) * framing * v.growth(), Burst: v.value(v.burst(spec, p)) * framing,
		})
		if this, best := flow.Arrival[p], flow.Arrival[flow.LongTerm]; this.Rate < best.Rate || this.Rate == best.Rate && this.Burst < best.Burst {
			flow.LongTerm = p
		}
	}
	return flow
}

// burst is never below one packet, since packets arrive whole.
func (v variant) burst(flow *schema.Flow, piece int) *schema.Quantity {
	if stated := flow.Arrival[piece].Burst; v.value(stated) >= v.value(flow.MaxPacket) {
		return stated
	}
	return flow.MaxPacket
}

// smallestFrame is the size at which a flow of a given rate pays the most
// overhead. Where it has to be taken from max_packet, Network.Unmodelled says so.
func smallestFrame(flow *schema.Flow) *schema.Quantity {
	if flow.MinPacket != nil && flow.MinPacket.Value > 0 && flow.MaxPacket != nil {
		return flow.MinPacket
	}
	return flow.MaxPacket
}

// exactRate is the long-term rate that flow computes, without rounding.
func (v variant) exactRate(spec *schema.Flow, longTerm int, overhead *big.Rat) *big.Rat {
	rate := v.exactGrowth()
	if spec.Period != nil {
		frame := v.exact(spec.MaxPacket)
		rate.Mul(rate, new(big.Rat).Add(frame, overhead))
		rate.Mul(rate, big.NewRat(int64(spec.Packets), 1))
		return rate.Quo(rate, v.exact(spec.Period))
	}
	rate.Mul(rate, v.exact(spec.Arrival[longTerm].Rate))
	if smallest := v.exact(smallestFrame(spec)); overhead.Sign() > 0 && smallest.Sign() > 0 {
		rate.Mul(rate, new(big.Rat).Add(smallest, overhead))
		rate.Quo(rate, smallest)
	}
	return rate
}

// setSlacks turns to rational arithmetic wherever a float would lose digits:
// three flows of 0.1 Mbps fill 0.3 Mbps exactly.
func (v variant) setSlacks(spec *schema.Network, net *model.Network) {
	const nearlyFull = 0.1
	overhead := v.exact(spec.Overhead)
	rates := map[int32]*big.Rat{}
	var sum func(hops []int32) *big.Rat
	sum = func(hops []int32) *big.Rat {
		// Adding by halves keeps the denominators small for as long as possible.
		if half := len(hops) / 2; half > 0 {
			return new(big.Rat).Add(sum(hops[:half]), sum(hops[half:]))
		}
		i := net.Hops[hops[0]].Flow
		if rates[i] == nil {
			rates[i] = v.exactRate(&spec.Flows[i], net.Flows[i].LongTerm, overhead)
		}
		return rates[i]
	}
	for j := range net.Servers {
		server := &net.Servers[j]
		capacity := server.Service[server.LongTerm].Rate
		server.Slack = capacity - net.Rate(server.Hops)
		if math.Abs(server.Slack) < nearlyFull*capacity {
			exact := v.exact(spec.Servers[j].Service[server.LongTerm].Rate)
			server.Slack, _ = new(big.Rat).Sub(exact, sum(server.Hops)).Float64()
		}
	}
}

func loadOf(net *model.Network, j int) Load {
	server := &net.Servers[j]
	load := Load{
		Rate: net.Rate(server.Hops), Capacity: server.Service[server.LongTerm].Rate,
		Critical: server.Slack == 0 && len(server.Hops) > 0, Overloaded: server.Slack < 0,
	}
	if load.Critical {
		load.Rate, load.Utilization = load.Capacity, 1
	} else if load.Rate > 0 {
		load.Utilization = load.Rate / load.Capacity
	}
	return load
}
