package yamlout

import (
	"strings"

	"nclint/schema/internal/resolved"
)

// IgnoresOf gives the items of the ignore fields that state a network's ignores.
func IgnoresOf(network *resolved.Network) map[Place][]string {
	statedPorts := map[string]int{}
	for k, field := range network.Doc.Root.Get("ports").ValidFields() {
		statedPorts[field.Key] = k
	}
	items := map[Place][]string{}
	for _, ignore := range network.Ignores {
		for _, entry := range ignore.Entries {
			var at Place
			switch {
			case entry == resolved.Entry{}:
			case entry.Kind == resolved.ServerEntry && network.Topology != nil:
				k, stated := statedPorts[network.Servers[entry.Index].Name]
				// The ports of a node or a link are listed with it, and are covered by its field.
				if !stated || ignore.Entries[0].Kind != resolved.ServerEntry {
					continue
				}
				at = Place{Section: "ports", Index: k}
			case entry.Kind == resolved.LinkEntry && network.Topology.Links[entry.Index].Bus != nil:
				at = Place{Section: "buses", Index: entry.Index - len(network.Doc.Root.Get("links").ValidItems())}
			default:
				at = Place{Section: string(entry.Kind) + "s", Index: entry.Index}
			}
			items[at] = append(items[at], strings.TrimSpace(ignore.Rule+" "+ignore.Reason))
		}
	}
	return items
}
