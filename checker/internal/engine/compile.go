package engine

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"nclint/checker/internal/model"
	"nclint/checker/internal/port"
	"nclint/internal/longterm"
	"nclint/schema"
)

// compile derives the mathematical model of a spec whose rates have grown by a factor.
func compile(spec *schema.Network, growth float64) (*port.Network, error) {
	servers := make([]model.Server, len(spec.Servers))
	byName := make([]int, len(spec.Servers))
	for j := range servers {
		servers[j], byName[j] = compileServer(&spec.Servers[j]), j
	}
	slices.SortFunc(byName, func(a, b int) int { return cmp.Compare(spec.Servers[a].Name, spec.Servers[b].Name) })
	for rank, j := range byName {
		servers[j].Rank = rank
	}
	flows := make([]model.Flow, len(spec.Flows))
	for i := range flows {
		flows[i] = compileFlow(&spec.Flows[i], valueOf(spec.Overhead), growth)
		if flows[i].Replicated {
			flows[i].Before = spec.Predecessors(&spec.Flows[i])
		}
	}
	net := model.New(servers, flows)
	setSlacks(spec, net, growth)
	return port.Describe(spec, net)
}

func compileServer(spec *schema.Server) model.Server {
	server := model.Server{LongTerm: longterm.Service(spec), Propagation: valueOf(spec.Propagation)}
	for _, piece := range spec.Service {
		server.Service = append(server.Service, model.RateLatency{Rate: valueOf(piece.Rate), Latency: valueOf(piece.Latency)})
	}
	return server
}

// setSlacks turns to rational arithmetic wherever a float would lose digits:
// three flows of 0.1 Mbps fill 0.3 Mbps exactly.
func setSlacks(spec *schema.Network, net *model.Network, growth float64) {
	const nearlyFull = 0.1
	overhead := exactOf(spec.Overhead)
	// The factor is read as the decimal that a user would have written.
	exactGrowth, _ := new(big.Rat).SetString(strconv.FormatFloat(growth, 'g', -1, 64))
	rates := map[int32]*big.Rat{}
	var sum func(hops []int32) *big.Rat
	sum = func(hops []int32) *big.Rat {
		// Adding by halves keeps the denominators small for as long as possible.
		if half := len(hops) / 2; half > 0 {
			return new(big.Rat).Add(sum(hops[:half]), sum(hops[half:]))
		}
		i := net.Hops[hops[0]].Flow
		if rates[i] == nil {
			rates[i] = exactRate(&spec.Flows[i], net.Flows[i].LongTerm, overhead, exactGrowth)
		}
		return rates[i]
	}
	for j := range net.Servers {
		server := &net.Servers[j]
		capacity := server.Service[server.LongTerm].Rate
		server.Slack = capacity - server.Load
		if math.Abs(server.Slack) < nearlyFull*capacity {
			exact := exactOf(spec.Servers[j].Service[server.LongTerm].Rate)
			server.Slack, _ = new(big.Rat).Sub(exact, sum(server.Hops)).Float64()
		}
	}
}

// valueOf and exactOf are 0 for a quantity that is not stated.
func valueOf(q *schema.Quantity) float64 {
	if q == nil {
		return 0
	}
	return q.Value
}

func exactOf(q *schema.Quantity) *big.Rat {
	if q == nil {
		return new(big.Rat)
	}
	return q.Exact()
}
