// Package schema reads the spec of a real-time network, in YAML, JSON or CUE,
// or a WOPANet or Saihu file, into a validated Network that knows where each
// of its values was written.
package schema

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/jsondoc"
	"nclint/schema/internal/source"
	"nclint/schema/internal/yamldoc"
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

// parse also gives the tree that the network was built from.
func parse(ctx context.Context, name string, data []byte) (*Network, *document.Document, error) {
	shape, err := specShape()
	if err != nil {
		return nil, nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	report := new(source.Report)
	doc := readDocument(name, data, specReaderFor, report)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	switch {
	case doc == nil:
		return nil, nil, invalid(report)
	case doc.Root.Valid() && (doc.Root.Kind == document.Null || doc.Root.Kind == document.Mapping && len(doc.Root.Fields) == 0):
		report.Add(doc.Root.Span, "the spec is empty", "give servers and flows, or nodes, links and flows")
		return nil, nil, invalid(report)
	}
	shape.Check(doc.Root, report)
	network := build(ctx, doc, report)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if report.Failed() {
		return nil, nil, invalid(report)
	}
	return network, doc, nil
}

// readDocument gives nil, and reports why, if data holds no tree to check.
func readDocument(name string, data []byte, choose func(*source.File) document.Reader, report *source.Report) *document.Document {
	file := source.Decode(name, data, report)
	if file == nil {
		return nil
	}
	// One strange file that breaks a parser must not end a run over many.
	defer func() {
		if cause := recover(); cause != nil {
			report.Add(file.Line(1), fmt.Sprintf("the file could not be parsed: %v", cause),
				"this is a defect in nclint; please report it with the file")
		}
	}()
	return choose(file)(file, report)
}

func readerFor(file *source.File) document.Reader {
	switch strings.ToLower(filepath.Ext(file.Name)) {
	case ".yaml", ".yml":
		return yamldoc.Read
	case ".json":
		return jsondoc.Read
	case ".cue":
		return readCUE
	}
	switch start := strings.TrimSpace(file.Text); {
	case strings.HasPrefix(start, "//"), strings.HasPrefix(start, "package "), strings.HasPrefix(start, "import "):
		return readCUE
	case json.Valid([]byte(start)):
		return jsondoc.Read
	default:
		return yamldoc.Read
	}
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
