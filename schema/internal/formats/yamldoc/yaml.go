// Package yamldoc reads YAML into a document.
package yamldoc

import (
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

var comments = document.CommentSyntax{Marker: "#", After: " \t\n\"'[]{},"}

// Format is YAML. Any text resembles it.
var Format = document.Format{Extensions: []string{".yaml", ".yml"}, Resembles: func(string) bool { return true }, Read: Read}

// Read is the document.Reader of YAML.
func Read(file *source.File, report *source.Report) *document.Document {
	// The parser holds every value in memory, so it must not see too many.
	estimate := document.Meter{Report: report}
	if !checkCharacters(file, report) || !estimate.Admit(file.Line(1), estimateValues(file.Text), 0) {
		return nil
	}
	if doc := readSimple(file); doc != nil {
		return doc
	}
	return readAny(file, report)
}

func readAny(file *source.File, report *source.Report) *document.Document {
	roots, ok := parseFile(file, report)
	if !ok {
		return nil
	}
	if len(roots) == 0 {
		return &document.Document{Root: &document.Node{Span: file.Span(0, 0)}}
	}
	if len(roots) > 1 {
		report.Add(file.Line(roots[1].Line), "a second YAML document starts here",
			"a file holds one document: move this one to a file of its own, or remove the ---")
	}
	doc := &document.Document{Syntax: document.YAML, Aliases: map[document.Child]source.Span{}, Merges: map[*document.Node]document.Field{}}
	w := walker{file: file, doc: doc, meter: document.Meter{Report: report}, anchors: map[*yaml.Node]anchored{}}
	doc.Root, _ = w.walk(roots[0].Content[0], 0)
	if w.meter.Exceeded {
		return nil
	}
	doc.Directives = comments.Directives(file, w.strings, int(doc.Root.Span.Start))
	return doc
}

// parse gives the first two documents that are not empty.
func parse(text string) ([]*yaml.Node, error) {
	var roots []*yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for len(roots) < 2 {
		root := new(yaml.Node)
		if err := decoder.Decode(root); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if content := root.Content[0]; content.Tag != "!!null" || content.Value != "" {
			roots = append(roots, root)
		}
	}
	return roots, nil
}

// estimateValues counts the marks that announce values.
func estimateValues(text string) int {
	count := 2 * (strings.Count(text, ":") + strings.Count(text, "?"))
	for _, mark := range []string{",", "[", "- ", "-\n"} {
		count += strings.Count(text, mark)
	}
	return count
}
