package schema

import (
	"fmt"

	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

func (b *builder) addServers(servers *document.Node) {
	b.servers = b.declare(ServerEntry, servers)
	b.lastVisit = make([]int, len(b.servers.list))
	b.network.Servers = make([]Server, len(b.servers.list))
	for i, field := range b.each(ServerEntry, servers) {
		b.network.Servers[i] = b.server(field)
	}
}

func (b *builder) server(field document.Field) Server {
	body := field.Value
	server := Server{
		Name:        field.Key,
		Span:        spanOf(field.KeySpan),
		LinkRate:    quantity(body.Get("link_rate"), units.Rate),
		Propagation: quantity(body.Get("propagation"), units.Time),
	}
	var fastest *Quantity
	for _, piece := range pieces(body, "service") {
		rate := quantity(piece.Get("rate"), units.Rate)
		server.Service = append(server.Service, RateLatency{rate, quantity(piece.Get("latency"), units.Time)})
		if fastest == nil || isBelow(fastest, rate) {
			fastest = rate
		}
	}
	if isBelow(server.LinkRate, fastest) {
		b.report.Add(body.Get("link_rate").Span,
			fmt.Sprintf("link_rate %s is below the service rate %s", server.LinkRate, fastest),
			"a server cannot be guaranteed more than its link carries; raise link_rate or lower the rate")
	}
	b.inherit(&server, levels{body, b.root})
	return server
}
