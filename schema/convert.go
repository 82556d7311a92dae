package schema

import (
	"context"
	"strings"

	"nclint/schema/internal/yamlout"
)

// Convert writes whatever Parse reads as a YAML spec that gives the same
// bounds. What is unmodelled is kept as comments, and comments that silence a
// rule become ignore fields. It fails as Parse does.
func Convert(ctx context.Context, name string, data []byte) ([]byte, error) {
	network, doc, err := parse(ctx, name, data)
	if err != nil {
		return nil, err
	}
	ignores := map[yamlout.Place][]string{}
	ports := map[string]int{}
	for k, field := range doc.Root.Get("ports").ValidFields() {
		ports[field.Key] = k
	}
	for _, ignore := range network.Ignores {
		for _, entry := range ignore.Entries {
			var at yamlout.Place
			if entry.Kind != WholeNetwork {
				at = yamlout.Place{Section: string(entry.Kind) + "s", Index: entry.Index}
			}
			// The ports of a node or a link are listed with it, and are covered by its field.
			if entry.Kind == ServerEntry && len(network.Nodes) > 0 {
				k, stated := ports[network.Servers[entry.Index].Name]
				if at = (yamlout.Place{Section: "ports", Index: k}); !stated || ignore.Entries[0].Kind != ServerEntry {
					continue
				}
			}
			ignores[at] = append(ignores[at], strings.TrimSpace(ignore.Rule+" "+ignore.Reason))
		}
	}
	return yamlout.Write(doc, ignores)
}
