package lsp

import (
	"strconv"
	"strings"

	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/token"

	"nclint/cmd/nclint/internal/lsp/outline"
)

// asString writes text in place of the word, in quotes if the syntax needs them and there are none.
func (c *completion) asString(text string) string {
	quoted := strconv.Quote(text)
	switch {
	case c.word.Quoted && c.content[c.word.Start-1] == '\'':
		return strings.ReplaceAll(text, "'", "''")
	case c.word.Quoted:
		return quoted[1 : len(quoted)-1]
	case c.syntax == outline.Table, c.syntax == outline.YAML && isPlain(text):
		return text
	default:
		return quoted
	}
}

// asKey adds the colon too, where that is missing and can be put right after the word.
func (c *completion) asKey(name string) string {
	text := c.asString(name)
	if c.syntax == outline.CUE && ast.IsValidIdent(name) && token.Lookup(name) == token.IDENT && !strings.ContainsAny(name[:1], "_#") {
		text = name
	}
	if c.word.Kind == outline.Key || c.word.Quoted {
		return text
	}
	return text + ": "
}

// isPlain says that YAML reads a text as itself without quotes, also inside brackets.
func isPlain(text string) bool {
	return text != "" && text == strings.TrimSpace(text) && !strings.ContainsAny(text, ",:[]{}#\"'\n") &&
		!strings.ContainsAny(text[:1], "-?&*!|>%@`~") && !strings.EqualFold(text, "null")
}
