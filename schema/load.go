// Package schema reads the spec of a real-time network, in YAML, JSON or CUE,
// or a WOPANet or Saihu file, into a validated Network that knows where each
// of its values was written.
package schema

import (
	"cmp"
	"context"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// Load reads the spec in a regular file. The error is an *InvalidError if the
// file could be read and is no valid spec. Load is safe for concurrent use.
func Load(ctx context.Context, path string) (*Network, error) {
	data, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, path, data)
}

// Parse is Load for data at hand. The extension of name gives the format; if
// it is unknown the data does, and YAML is the default. The imports of a CUE
// spec are found from the folder of name.
func Parse(ctx context.Context, name string, data []byte) (*Network, error) {
	network, _, err := parse(ctx, name, data)
	return network, err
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

// parse also gives the tree that the network was built from.
func parse(ctx context.Context, name string, data []byte) (*Network, *document.Document, error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	// Compiling the schema takes as long as reading some hundreds of flows.
	go specSchema() //nolint:errcheck // It is asked again below.
	report := new(source.Report)
	doc := readable.Read(name, data, report)
	definition, err := specSchema()
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, nil, err
	}
	switch {
	case doc == nil:
		return nil, nil, invalid(report)
	case doc.Root.Valid() && (doc.Root.Kind == document.Null || doc.Root.Kind == document.Mapping && len(doc.Root.Fields) == 0):
		report.Add(doc.Root.Span, "the spec is empty", "give servers and flows, or nodes, links and flows")
		return nil, nil, invalid(report)
	}
	readConfigs(doc, report)
	definition.Check(doc.Root, report)
	network := build(ctx, doc, nil, report)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if report.Failed() {
		return nil, nil, invalid(report)
	}
	network.origin = originOf(report.Files[0], doc)
	return network, doc, nil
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
