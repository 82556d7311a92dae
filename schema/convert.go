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
	for _, ignore := range network.Ignores {
		for _, entry := range ignore.Entries {
			var at yamlout.Place
			if entry.Kind != WholeNetwork {
				at = yamlout.Place{Section: string(entry.Kind) + "s", Index: entry.Index}
			}
			ignores[at] = append(ignores[at], strings.TrimSpace(ignore.Rule+" "+ignore.Reason))
		}
	}
	return yamlout.Write(doc, ignores)
}
