// Package compile turns a spec into what the methods read: a model of its
// traffic, and a contract for each port. It refuses a field that neither it nor
// a mechanism knows.
package compile

import (
	"cmp"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/mechanism"
	"nclint/checker/internal/model"
	"nclint/internal/longterm"
	"nclint/internal/quantity"
	"nclint/schema"
)

// Network compiles a spec whose rates may have grown. It also says what
// each of the model's Params of the kind Setting stands for.
func Network(spec *schema.Network, growth Growth) (*contract.Network, []mechanism.Setting, error) {
	if err := refuseFields(spec, unknownFields()); err != nil {
		return nil, nil, err
	}
	flows := make([]model.Flow, len(spec.Flows))
	for i := range flows {
		flows[i] = compileFlow(spec, &spec.Flows[i], growth.of(spec, &spec.Flows[i]))
	}
	net := model.New(compileServers(spec), flows)
	setSlacks(spec, net, growth)
	return mechanism.Describe(spec, net)
}

func compileServers(spec *schema.Network) []model.Server {
	servers := make([]model.Server, len(spec.Servers))
	byName := make([]int, len(spec.Servers))
	for j := range servers {
		servers[j] = compileServer(&spec.Servers[j])
		byName[j] = j
	}
	slices.SortFunc(byName, func(a, b int) int { return cmp.Compare(servers[a].Name, servers[b].Name) })
	for rank, j := range byName {
		servers[j].Rank = rank
	}
	ports := map[*schema.Bus][]int32{}
	for _, j := range byName {
		if bus := spec.BusOf(j); bus != nil {
			ports[bus] = append(ports[bus], int32(j))
		}
	}
	for _, bus := range ports {
		for _, j := range bus {
			servers[j].Bus = bus
		}
	}
	return servers
}

func compileServer(stated *schema.Server) model.Server {
	server := model.Server{
		Name:        stated.Name,
		LongTerm:    longterm.Service(stated),
		Propagation: quantity.Value(stated.Propagation),
	}
	for _, piece := range stated.Service {
		server.Service = append(server.Service, model.RateLatency{Rate: quantity.Value(piece.Rate), Latency: quantity.Value(piece.Latency)})
	}
	return server
}
