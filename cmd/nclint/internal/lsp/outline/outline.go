// Package outline finds the keys and values of a text, and the path of each.
// Unlike the readers of package schema it never fails, since a text that is
// being typed is seldom valid. Nothing that is proved rests on it.
package outline

import (
	"path/filepath"
	"slices"
	"strings"
)

// A Syntax is how a text is written.
type Syntax int

// The syntaxes. Unknown has no words.
const (
	Unknown Syntax = iota
	YAML
	JSON
	CUE
	Table
)

// SyntaxOf goes by the name of a file.
func SyntaxOf(path string) Syntax {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".yaml", ".yml":
		return YAML
	case ".json":
		return JSON
	case ".cue":
		return CUE
	case ".csv", ".tsv":
		return Table
	default:
		return Unknown
	}
}

// A Kind says where a word stands.
type Kind int

// The kinds.
const (
	Value Kind = iota
	Key
	// Bare is a value where a key could stand too, once its colon is typed.
	Bare
)

// A Word is a key or a scalar.
type Word struct {
	Kind Kind
	Text string
	// Start and End are offsets of bytes, and leave out quotes.
	Start, End int
	Quoted     bool
	// Path leads to the mapping of a key, or to a value. The items of a list count from 0.
	Path []string
}

// Words are in the order of their text.
type Words []Word

// Scan finds the words of a text. The columns are for a Table, and may be nil.
func Scan(syntax Syntax, text string, columns Columns) Words {
	s := &scanner{syntax: syntax, text: text, columns: columns, at: len(text) - len(strings.TrimLeft(text, "\ufeff"))}
	switch syntax {
	case YAML, JSON:
		s.blocks()
	case CUE:
		s.collection(nil, 0, noIndent)
	case Table:
		s.table()
	}
	return s.words
}

// At finds the word that an offset is in, or else the one that it ends.
func (w Words) At(offset int) (word Word, ok bool) {
	for _, candidate := range w {
		if candidate.Start <= offset && offset <= candidate.End {
			word, ok = candidate, true
		}
	}
	return word, ok
}

// Keys lists those of the mapping at a path.
func (w Words) Keys(path ...string) (keys Words) {
	for _, word := range w {
		if word.Kind == Key && slices.Equal(word.Path, path) {
			keys = append(keys, word)
		}
	}
	return keys
}

// Typing finds the word that a character at an offset would be part of, which
// may have no text yet, and the other words. Only its own offsets are kept true.
func Typing(syntax Syntax, text string, columns Columns, offset int) (word Word, others Words, ok bool) {
	words := Scan(syntax, text[:offset]+"x"+text[offset:], columns)
	k := slices.IndexFunc(words, func(w Word) bool { return w.Start <= offset && offset < w.End })
	if k < 0 {
		return word, nil, false
	}
	word = words[k]
	word.End--
	word.Text = text[word.Start:word.End]
	return word, slices.Delete(words, k, k+1), true
}

func extend(path []string, step string) []string { return append(slices.Clip(path), step) }
