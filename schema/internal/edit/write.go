package edit

import (
	"encoding/json"
	"strconv"
	"strings"

	"nclint/schema/internal/document"
)

// write gives a value on one line, in the tree's syntax.
func (t *Tree) write(value *document.Node) string {
	var parts []string
	switch value.Kind {
	case document.Mapping:
		for _, field := range value.Fields {
			parts = append(parts, t.writeField(field.Key, field.Value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case document.List:
		for _, item := range value.Items {
			parts = append(parts, t.write(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case document.String:
		if t.Syntax == document.YAML && (value.Prefixed || isPlain(value.Text) && !isKeyword().MatchString(value.Text)) {
			return value.Text
		}
		return quote(value.Text)
	case document.Null:
		return "null"
	default:
		if whole, ok := value.Int(); ok && t.Syntax != document.YAML {
			return strconv.Itoa(whole)
		}
		return value.Text
	}
}

func (t *Tree) writeField(key string, value *document.Node) string {
	return t.writeKey(key) + ": " + t.write(value)
}

func (t *Tree) writeKey(key string) string {
	if t.Syntax == document.YAML && isPlain(key) || t.Syntax == document.CUE && isLabel().MatchString(key) {
		return key
	}
	return quote(key)
}

// writeSection is writeField for the top of a file, where each entry gets a line.
func (t *Tree) writeSection(top block, section document.Field) string {
	if len(section.Value.Fields) == 0 {
		return t.writeField(section.Key, section.Value)
	}
	newLine := "\n  "
	if indented := indentation().FindStringSubmatch(top.text.Text()); indented != nil {
		newLine = indented[1]
	}
	var lines []string
	for _, entry := range section.Value.Fields {
		lines = append(lines, newLine+t.writeField(entry.Key, entry.Value))
	}
	switch key := t.writeKey(section.Key); {
	case top.braced:
		return key + ": {" + strings.Join(lines, ",") + "\n}"
	case t.Syntax == document.CUE:
		return key + ": {" + strings.Join(lines, "") + "\n}"
	default:
		return key + ":" + strings.Join(lines, "")
	}
}

var (
	isLabel     = pattern(`^[a-zA-Z][a-zA-Z0-9_]*$`)
	isKeyword   = pattern(`^(?i:null|true|false|[0-9.e+-]+|0[xo].*)$`)
	indentation = pattern(`(\n[ \t]+)[\w"]`)
)

// isPlain says that a text means the same in any quotes, and in YAML without.
func isPlain(text string) bool {
	return text != "" && text == strings.TrimSpace(text) && !strings.ContainsAny(text[:1], "->") && !strings.ContainsFunc(text, func(r rune) bool {
		return r < ' ' || strings.ContainsRune("\"'\\#:,[]{}&*!|%@`?<~", r)
	})
}

// quote writes a string as JSON does, which YAML and CUE read too.
func quote(text string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // Every string has a JSON form.
	return strings.TrimSuffix(quoted.String(), "\n")
}
