package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/validate"
)

// InPlace spells a scalar to stand at a span, for a path within a flow. It is
// false if the whole cell must be written, as for want of quotes.
func (t *Table) InPlace(path []string, at source.Span, text string) (spelt string, ok bool) {
	k := slices.IndexFunc(t.columns, func(c column) bool {
		return c.path != nil && len(c.path) <= len(path) && slices.Equal(c.path, path[:len(c.path)])
	})
	if k < 0 {
		return "", false
	}
	of := t.columns[k].of
	if of.Entry().Exists() {
		of = of.Entry()
	}
	if of.Dimension() == "" {
		return text, !strings.ContainsRune(text, t.delimiter) && !strings.ContainsFunc(text, isBlank)
	}
	// A decimal comma between commas is safe only right after an opening quote.
	if spelt = spell(text, t.decimal); t.delimiter == ',' && !strings.HasSuffix(t.File.Text[:at.Start], `"`) {
		spelt = spell(text, '.')
	}
	return spelt, true
}

// Set gives the text that puts a value at a path within a flow, and its place.
func (t *Table) Set(flow *document.Node, path []string, value *document.Node) (at source.Span, text string, err error) {
	at, k, absent, err := t.cellAt(flow, path)
	if err != nil {
		return at, "", err
	}
	if text, err = t.write(value, t.columns[k].of); strings.ContainsAny(text, "\"\n"+string(t.delimiter)) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return at, strings.Repeat(string(t.delimiter), absent) + text, err
}

// Clear gives the text to remove for a flow to lose a field.
func (t *Table) Clear(flow *document.Node, path []string) (source.Span, error) {
	at, _, _, err := t.cellAt(flow, path)
	if err == nil && strings.Trim(at.Text(), "\" \t") == "" {
		err = errors.New("its cell is empty")
	}
	return at, err
}

// cellAt finds a cell with its quotes, and its column. Where the row stops
// short of it, absent counts the delimiters that are lacking.
func (t *Table) cellAt(flow *document.Node, path []string) (at source.Span, k, absent int, err error) {
	if k = slices.IndexFunc(t.columns, func(c column) bool { return c.of.Exists() && slices.Equal(c.path, path) }); k < 0 {
		return at, 0, 0, fmt.Errorf("%s has no column %s", t.File.Name, strings.Join(path, "."))
	}
	s := newScanner(t.File, flow.Span.Line(), t.delimiter)
	if err := s.next(); err != nil {
		return at, 0, 0, err
	}
	if k >= len(s.outlines) {
		end := int(s.span().End)
		return t.File.Span(end, end), k, k + 1 - len(s.outlines), nil
	}
	return s.outlines[k], k, 0, nil
}

// write is the inverse of body.value.
func (t *Table) write(value *document.Node, of validate.Type) (string, error) {
	var parts []string
	separator := " "
	switch item := of.Item(); {
	case value.Kind == document.Mapping && of.Entry().Exists():
		for _, field := range value.Fields {
			text, err := t.write(field.Value, of.Entry())
			if err != nil {
				return "", err
			}
			parts = append(parts, field.Key+"="+text)
		}
	case value.Kind == document.List && item.Exists():
		if needsBars(item) {
			separator = " | "
		}
		for _, node := range value.Items {
			text, err := t.write(node, item)
			if err != nil {
				return "", err
			}
			if separator == " " && strings.ContainsFunc(text, isBlank) {
				return "", fmt.Errorf("a list in a cell cannot hold %q, which has a space", text)
			}
			parts = append(parts, text)
		}
	case value.Kind >= document.List:
		return "", errors.New("the value does not fit its column")
	case of.Dimension() != "":
		return spell(value.Text, t.decimal), nil
	default:
		return value.Text, nil
	}
	return strings.Join(parts, separator), nil
}
