package shape

import (
	"strings"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/ast"
)

// Notes are what a schema says of a field or a definition for editors alone.
// They are no part of a Shape, so that checking a file does not pay for them.
type Notes struct {
	// Comment is the one above it, on one line.
	Comment string
	// Names are the sections that its values, or keys, are names from.
	Names []string
}

// NotesOn takes the Value of a Field or of a Shape.
func (s *Schema) NotesOn(value cue.Value) Notes {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	notes := Notes{Comment: commentOn(value.Source())}
	if names := attribute(value, "names"); names != "" {
		notes.Names = strings.Fields(names)
	}
	return notes
}

func commentOn(declaration ast.Node) string {
	if declaration == nil {
		return ""
	}
	for _, group := range ast.Comments(declaration) {
		if group.Doc {
			return strings.Join(strings.Fields(group.Text()), " ")
		}
	}
	return ""
}
