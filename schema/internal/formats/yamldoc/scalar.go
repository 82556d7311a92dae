package yamldoc

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"nclint/schema/internal/document"
)

const whitespace = " \t\n"

// scalar fills in node and gives the end of its text, which the parser does
// not record.
func (w *walker) scalar(node *document.Node, from *yaml.Node, start int) (end int) {
	text := w.file.Text
	node.Kind, node.Text = kindOf(from), from.Value
	if from.Value == "" && from.Style&^yaml.TaggedStyle == 0 {
		node.Span = w.file.Span(start, start)
		return start
	}
	start = skipProperties(text, start, from)
	switch {
	case from.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		end = endOfQuoted(text, start)
		node.Span = w.file.Span(start+1, end-1)
		w.strings = append(w.strings, w.file.Span(start, end))
	case from.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		header, _, _ := strings.Cut(text[start:], "\n")
		end = endOfWords(text, start+len(header), from.Value)
		node.Span = w.file.Span(start, end)
		w.strings = append(w.strings, w.file.Span(start+len(header), end))
	case strings.HasPrefix(text[start:], from.Value):
		end = start + len(from.Value)
		node.Span = w.file.Span(start, end)
	default:
		end = endOfWords(text, start, from.Value)
		node.Span = w.file.Span(start, end)
	}
	if node.Span.Text() == from.Value && (from.Style&yaml.TaggedStyle == 0 || from.Tag == "!!str") {
		node.Slot = document.TextSlot
	}
	return end
}

// kindOf takes only decimal numbers for numbers, so 0x10 and .nan are text.
func kindOf(from *yaml.Node) document.Kind {
	switch from.Tag {
	case "!!null":
		return document.Null
	case "!!bool":
		return document.Bool
	case "!!int", "!!float":
		unsigned, negative := strings.CutPrefix(from.Value, "-")
		if !negative {
			unsigned = strings.TrimPrefix(unsigned, "+")
		}
		switch {
		case unsigned != "" && strings.Trim(unsigned, "0123456789") == "":
			return document.Integer
		case from.Style&yaml.TaggedStyle == 0 && strings.Trim(unsigned, "0123456789.eE+-") == "":
			return document.Float
		}
	}
	return document.String
}

// isOmitted says whether a value has no text at all, as after "key:".
func isOmitted(from *yaml.Node) bool {
	return from.Kind == yaml.ScalarNode && from.Value == "" && from.Style == 0 && from.Anchor == ""
}

// skipProperties passes the anchor and the tag that start a node.
func skipProperties(text string, at int, from *yaml.Node) int {
	if from.Kind == yaml.ScalarNode || from.Anchor != "" || from.Style&yaml.TaggedStyle != 0 {
		for at < len(text) && (text[at] == '&' || text[at] == '!') {
			for at < len(text) && strings.IndexByte(whitespace, text[at]) < 0 {
				at++
			}
			at = skipBlanks(text, at, "")
		}
	}
	return at
}

// skipBlanks passes whitespace, comments and the given marks.
func skipBlanks(text string, at int, marks string) int {
	for at < len(text) {
		switch c := text[at]; {
		case c == '#':
			comment, _, _ := strings.Cut(text[at:], "\n")
			at += len(comment)
		case strings.IndexByte(whitespace, c) >= 0 || strings.IndexByte(marks, c) >= 0:
			at++
		default:
			return at
		}
	}
	return at
}

func endOfQuoted(text string, start int) int {
	for at := start + 1; at < len(text); at++ {
		switch quote := text[start]; {
		case quote == '"' && text[at] == '\\', quote == '\'' && strings.HasPrefix(text[at:], "''"):
			at++
		case text[at] == quote:
			return at + 1
		}
	}
	return len(text)
}

// endOfWords follows a value through text that differs from it in whitespace.
func endOfWords(text string, at int, value string) int {
	for word := range strings.FieldsSeq(value) {
		at += max(strings.Index(text[at:], word), 0)
		at = min(at+len(word), len(text))
	}
	return at
}
