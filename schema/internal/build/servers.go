package build

import (
	"fmt"

	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// addServers is for a spec that states them one by one. It gives their names.
func addServers(network *resolved.Network, settings *settingsReader, report *source.Report) *names {
	root := network.Doc.Root
	stated := root.Get("servers")
	reportEmptyNames(resolved.ServerEntry, stated, report)
	network.Servers = make([]resolved.Server, len(stated.ValidFields()))
	for j, field := range entries(resolved.ServerEntry, stated, report) {
		server := &network.Servers[j]
		*server = resolved.Server{
			Name:     field.Key,
			Span:     field.KeySpan,
			Levels:   resolved.Levels{resolved.OwnLevel: field.Value, resolved.TopLevel: root},
			LinkRate: resolved.Rate(field.Value.Get("link_rate")),
		}
		checkLinkRate(server, report)
		settings.inherit(server)
	}
	return namesOf(resolved.ServerEntry, stated)
}

func checkLinkRate(server *resolved.Server, report *source.Report) {
	if !server.LinkRate.Stated() {
		return
	}
	var fastest resolved.Quantity
	for piece := range server.Pieces() {
		rate := server.Rate(piece)
		if !fastest.Stated() || fastest.IsBelow(rate) {
			fastest = rate
		}
	}
	if server.LinkRate.IsBelow(fastest) {
		report.Add(server.LinkRate.Node.Span,
			fmt.Sprintf("link_rate %s is below the service rate %s", server.LinkRate, fastest),
			"a server cannot be guaranteed more than its link carries; raise link_rate or lower the rate")
	}
}
