package yamldoc

import (
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"nclint/schema/internal/document"
)

// scalar fills in node and gives the end of its text, which the parser does
// not record.
func (w *walker) scalar(node *document.Node, from *yaml.Node, start int) (end int) {
	text := w.file.Text
	node.Kind, node.Text = kindOf(from), from.Value
	node.Prefixed = (from.Tag == "!!int" || from.Style == 0) && document.HasBase(from.Value)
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

// kindOf takes only decimal numbers for numbers, so .nan is text, and so is 0x10,
// which is Prefixed.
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
		case from.Tag == "!!float" && strings.Trim(unsigned, "0123456789.eE+-") == "" && isFloat(from.Value):
			return document.Float
		}
	}
	return document.String
}

func isFloat(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// isOmitted says whether a value has no text at all, as after "key:".
func isOmitted(from *yaml.Node) bool {
	return from.Kind == yaml.ScalarNode && from.Value == "" && from.Style == 0 && from.Anchor == ""
}
