// Package schema reads the spec of a real-time network, in YAML, JSON or CUE,
// or a WOPANet or Saihu file, into a validated Network that knows where each
// of its values was written.
package schema

import (
	"cmp"
	"context"

	"nclint/internal/files"
	"nclint/schema/internal/assembly"
	"nclint/schema/internal/build"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// Load reads the spec in a regular file. The error is an *InvalidError if the
// file could be read and is no valid spec. Load is safe for concurrent use.
func Load(ctx context.Context, path string) (*Network, error) {
	data, err := files.Source{}.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, path, data)
}

// Parse is Load for data at hand. The extension of name gives the format; if
// it is unknown the data does, and YAML is the default. Tables, the configs of
// ports and the imports of a CUE spec are found from the folder of name.
func Parse(ctx context.Context, name string, data []byte) (*Network, error) {
	return loader{}.Parse(ctx, name, data)
}

// IsProgram says whether Parse or LoadConfig would evaluate a file as CUE,
// which can take any amount of time and memory. With nil for data, it is true
// unless the name rules that out.
func IsProgram(name string, data []byte) bool {
	if format, ok := readable.ByName(name); ok || data == nil {
		return !ok || format.Evaluated
	}
	file := source.Decode(name, data, new(source.Report))
	return file != nil && readable.Of(file).Evaluated
}

// parseInto is Parse with the files of a report.
func parseInto(ctx context.Context, name string, data []byte, report *source.Report) (*Network, error) {
	doc, err := readTree(ctx, name, data, report)
	if err != nil {
		return nil, err
	}
	return parseTree(ctx, name, doc, report)
}

// readTree reads a spec's own file. It gives neither a tree nor an error if the
// report says why there is none.
func readTree(ctx context.Context, name string, data []byte, report *source.Report) (*document.Document, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	compileSchemaAhead()
	return readable.Read(name, data, report), nil
}

// parseTree is parseInto for the tree of a spec's own file, or nil if it has none.
func parseTree(ctx context.Context, name string, doc *document.Document, report *source.Report) (*Network, error) {
	spec, err := assemble(ctx, name, doc, report)
	if err != nil {
		return nil, err
	}
	built, err := resolve(ctx, spec, report)
	if err != nil {
		return nil, err
	}
	network := newExporter(nil).network(built)
	network.Sources = sourcesOf(report)
	network.origin = originOf(report, spec)
	return network, nil
}

func assemble(ctx context.Context, name string, doc *document.Document, report *source.Report) (*assembly.Spec, error) {
	definition, err := specSchema()
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	spec := assembly.New(name, doc, definition, report)
	if spec == nil {
		return nil, invalid(report)
	}
	return spec, nil
}

// resolve validates a spec and builds it.
func resolve(ctx context.Context, spec *assembly.Spec, report *source.Report) (*resolved.Network, error) {
	spec.Definition.Check(spec.Doc.Root, report)
	editable := !report.Failed() && spec.Stated != nil
	built := build.Network(ctx, spec.Doc, report)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if report.Failed() {
		spec.ReportUnread(report)
		err := invalidWithFixes(spec, report)
		if editable && len(built.Ties)+len(err.undeclared) > 0 {
			err.origin = originOf(report, spec)
			err.addTies(built.Ties)
		}
		return nil, err
	}
	return built, nil
}
