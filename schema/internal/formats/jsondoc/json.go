// Package jsondoc reads JSON into a document.
package jsondoc

import (
	"encoding/json"
	"errors"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// Format is JSON.
var Format = document.Format{Extensions: []string{".json"}, Resembles: func(text string) bool { return json.Valid([]byte(text)) }, Read: read}

func read(file *source.File, report *source.Report) *document.Document {
	if strings.TrimSpace(file.Text) == "" {
		return &document.Document{Root: &document.Node{Span: file.Span(0, 0)}}
	}
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(file.Text), new(json.RawMessage)); errors.As(err, &syntax) {
		reportSyntax(file, syntax, report)
		return nil
	}
	s := scanner{file: file, meter: document.Meter{Report: report}}
	root := s.value(0)
	if s.meter.Exceeded {
		return nil
	}
	return &document.Document{Root: root, Syntax: document.JSON}
}

func reportSyntax(file *source.File, err *json.SyntaxError, report *source.Report) {
	span := file.Character(int(err.Offset) - 1)
	before := strings.TrimRight(file.Text[:span.Start], " \t\n")
	message, help := err.Error(), "check the commas, brackets and double quotes here"
	switch found := span.Text(); {
	case strings.HasPrefix(message, "unexpected end"):
		span = file.Character(len(strings.TrimRight(file.Text, " \t\n")) - 1)
		message, help = "the file ends too early", "close every quote, bracket and brace"
	case (found == "}" || found == "]") && strings.HasSuffix(before, ","):
		span = file.Character(len(before) - 1)
		message, help = "nothing follows this comma", "remove it"
	case found == "/" || found == "#":
		message, help = "comments are not allowed", "remove the comment, or use YAML"
	case len(found) > 1:
		// The standard message would show only the first byte.
		message = "invalid character " + wording.Quote(found)
	}
	report.Add(span, "invalid JSON: "+message, help)
}

// A scanner finds the values in JSON that is known to be valid, for the sake
// of their positions and of duplicate keys, which encoding/json does not give.
type scanner struct {
	file  *source.File
	at    int
	meter document.Meter
}

// peek passes blanks and separators, and gives the next byte.
func (s *scanner) peek() byte {
	for strings.IndexByte(" \t\n,:", s.file.Text[s.at]) >= 0 {
		s.at++
	}
	return s.file.Text[s.at]
}

func (s *scanner) value(depth int) *document.Node {
	first := s.peek()
	node := &document.Node{Span: s.file.Span(s.at, s.at+1)}
	if !s.meter.Admit(node.Span, 1, depth) {
		return node
	}
	switch first {
	case '{':
		node.Kind = document.Mapping
		for s.at++; !s.meter.Exceeded && s.peek() != '}'; {
			key := s.value(depth + 1)
			node.Fields = append(node.Fields, document.Field{Key: key.Text, KeySpan: key.Span, Value: s.value(depth + 1)})
		}
		document.ReportDuplicates(node.Fields, s.meter.Report)
	case '[':
		node.Kind = document.List
		for s.at++; !s.meter.Exceeded && s.peek() != ']'; {
			node.Items = append(node.Items, s.value(depth+1))
		}
	case '"':
		s.quoted(node)
		return node
	default:
		s.bare(node)
		return node
	}
	s.at++
	node.Span.End = int32(s.at)
	return node
}

func (s *scanner) quoted(node *document.Node) {
	text, start := s.file.Text, s.at
	node.Kind, node.Slot = document.String, document.TextSlot
	for s.at++; text[s.at] != '"'; s.at++ {
		if text[s.at] == '\\' {
			s.at++
		}
	}
	node.Span = s.file.Span(start+1, s.at)
	node.Text = node.Span.Text()
	s.at++
	if strings.Contains(node.Text, `\`) {
		_ = json.Unmarshal([]byte(text[start:s.at]), &node.Text) // The whole file is valid.
	}
}

func (s *scanner) bare(node *document.Node) {
	text, start := s.file.Text, s.at
	for s.at < len(text) && strings.IndexByte(" \t\n,]}", text[s.at]) < 0 {
		s.at++
	}
	node.Span = s.file.Span(start, s.at)
	node.Text = node.Span.Text()
	switch {
	case node.Text == "null":
	case node.Text == "true" || node.Text == "false":
		node.Kind = document.Bool
	case strings.ContainsAny(node.Text, ".eE"):
		node.Kind, node.Slot = document.Float, document.NumberSlot
	default:
		node.Kind, node.Slot = document.Integer, document.NumberSlot
	}
}
