// Package schema reads the spec of a real-time network, in YAML, JSON or CUE,
// or a WOPANet or Saihu file, into a validated Network that knows where each
// of its values was written.
package schema

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"nclint/internal/files"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/table"
	"nclint/schema/internal/validate"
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

// parseInto also gives the tree that the network was built from.
func parseInto(ctx context.Context, name string, data []byte, report *source.Report) (*Network, *document.Document, error) {
	doc, err := readTree(ctx, name, data, report)
	if err != nil {
		return nil, nil, err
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
func parseTree(ctx context.Context, name string, doc *document.Document, report *source.Report) (*Network, *document.Document, error) {
	spec, err := assembleTree(ctx, name, doc, report)
	if err != nil {
		return nil, nil, err
	}
	spec.definition.Check(spec.doc.Root, report)
	requireFlows(spec.doc.Root, report)
	network := build(ctx, spec.doc, nil, report)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if report.Failed() {
		reportUnread(spec.tables, report)
		return nil, nil, invalid(report)
	}
	network.Unused = append(network.Unused, unusedClasses(spec.doc.Root)...)
	network.origin = originOf(report.Files, spec)
	return network, spec.doc, nil
}

// An assembly is a spec's tree with all that it takes from other files and from classes.
type assembly struct {
	doc *document.Document
	// stated is the root with the rows of the tables, and nothing of classes or configs.
	stated     *document.Node
	configs    configs
	tables     []*table.Table
	definition *validate.Schema
}

func assemble(ctx context.Context, name string, data []byte, report *source.Report) (*assembly, error) {
	doc, err := readTree(ctx, name, data, report)
	if err != nil {
		return nil, err
	}
	return assembleTree(ctx, name, doc, report)
}

func assembleTree(ctx context.Context, name string, doc *document.Document, report *source.Report) (*assembly, error) {
	definition, err := specSchema()
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	switch {
	case doc == nil:
		return nil, invalid(report)
	case doc.Root.Valid() && (doc.Root.Kind == document.Null || doc.Root.Kind == document.Mapping && len(doc.Root.Fields) == 0):
		report.Add(doc.Root.Span, "the spec is empty", "give servers and flows, or nodes, links and flows")
		return nil, invalid(report)
	case doc.Root.Kind == document.String && slices.Contains([]string{".csv", ".tsv"}, strings.ToLower(filepath.Ext(name))):
		report.Add(doc.Root.Span.File.Line(1), "a table is not a spec by itself", "check the spec that lists it, as in tables: ["+filepath.Base(name)+"]")
		return nil, invalid(report)
	}
	report.Named = namedFiles(name, doc.Root)
	tables := readTables(name, doc, definition, report)
	spec := &assembly{doc, doc.Root, newConfigs(), tables, definition}
	doc.Root = detached(doc.Root)
	applyClasses(doc, definition, report)
	readConfigs(doc, spec.configs, report)
	return spec, nil
}

// detached copies a root so far that its flows and ports can be replaced.
func detached(root *document.Node) *document.Node {
	root = new(*root)
	root.Fields = slices.Clone(root.Fields)
	for _, name := range []string{"flows", "ports"} {
		if section := root.Field(name); section != nil {
			section.Value = new(*section.Value)
			section.Value.Fields = slices.Clone(section.Value.Fields)
		}
	}
	return root
}

// namedFiles lists the files that a spec refers to, so that one which is
// missing is still known to matter.
func namedFiles(spec string, root *document.Node) []string {
	names := slices.Clone(root.Get("tables").ValidItems())
	for _, port := range root.Get("ports").ValidFields() {
		names = append(names, port.Value.Get("config"))
	}
	var paths []string
	for _, name := range names {
		if name.Valid() && name.Kind == document.String && name.Text != "" {
			paths = append(paths, besideSpec(spec, name.Text))
		}
	}
	return paths
}

// besideSpec gives the path of a file that a spec names.
func besideSpec(spec, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(filepath.Dir(spec), name)
}

func invalid(report *source.Report) *InvalidError {
	return &InvalidError{Problems: problemsOf(report.Problems()), Sources: sourcesOf(report)}
}

func problemsOf(found []source.Problem) []Problem {
	var problems []Problem
	for _, problem := range found {
		problems = append(problems, Problem{spanOf(problem.Span), problem.Message, problem.Help})
	}
	return problems
}

func sourcesOf(report *source.Report) map[string]string {
	sources := make(map[string]string, len(report.Files))
	for _, name := range report.Named {
		sources[name] = ""
	}
	for _, file := range report.Files {
		sources[file.Name] = file.Text
	}
	return sources
}

func spanOf(from source.Span) Span {
	span := Span{File: from.File.Name}
	span.Line, span.Column = from.File.Position(int(from.Start))
	span.EndLine, span.EndColumn = from.File.Position(int(from.End))
	return span
}
