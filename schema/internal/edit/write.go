package edit

import (
	"encoding/json"
	"regexp"
	"strings"
	"sync"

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
	default:
		return value.Text
	}
}

func (t *Tree) writeField(key string, value *document.Node) string {
	if bare := t.Syntax == document.YAML && isPlain(key) || t.Syntax == document.CUE && isLabel().MatchString(key); !bare {
		key = quote(key)
	}
	return key + ": " + t.write(value)
}

var (
	isLabel   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9_]*$`) })
	isKeyword = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?i:null|true|false|[0-9.e+-]+|0[xo].*)$`) })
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
