package schema

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"nclint/schema/internal/formats"
	"nclint/schema/internal/source"
	"nclint/schema/internal/yamlout"
)

// Convert writes whatever Parse reads as a YAML spec that gives the same
// bounds. What is unmodelled is kept as comments, and comments that silence a
// rule become ignore fields. It fails as Parse does.
func Convert(ctx context.Context, name string, data []byte) ([]byte, error) {
	network, doc, err := parseInto(ctx, name, data, new(source.Report))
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

// Join writes the files of one data set of DTU or tsnkit, given in any order, as
// a YAML spec. The warnings say what it assumes and what it leaves out, as do
// the spec's first comments. It fails as Load does.
func Join(ctx context.Context, paths ...string) (spec []byte, warnings []Problem, err error) {
	if len(paths) == 0 {
		return nil, nil, errors.New("there are no files to join")
	}
	report := new(source.Report)
	for _, path := range paths {
		data, err := report.Read(path)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, nil, err
		}
		source.Decode(path, data, report)
	}
	if report.Failed() {
		return nil, nil, invalid(report)
	}
	doc, assumed := formats.Join(report.Files, report)
	if doc == nil {
		return nil, nil, invalid(report)
	}
	definition, err := specSchema()
	if err != nil {
		return nil, nil, err
	}
	// What the spec would be refused for is told at its place in the files.
	definition.Check(doc.Root, report)
	build(ctx, doc, nil, report)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if report.Failed() {
		return nil, nil, invalid(report)
	}
	spec, err = yamlout.WriteJoined(doc, report.Files, assumed)
	warnings = problemsOf(slices.Concat(assumed, doc.Unmodelled))
	for i := range assumed {
		warnings[i].Message = "assumed: " + warnings[i].Message
	}
	return spec, warnings, err
}
