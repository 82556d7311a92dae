package foreign

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Set is a format that spreads one network over several files.
type Set struct {
	// Name is as in "a DTU CSV data set".
	Name  string
	Parts []Part
	// PartOf names the part that a file is by its content, or gives "".
	PartOf func(file *source.File) string
	// Join states the files, which it gets by part, as the tree of a spec. It
	// gives nil once it has reported a mistake.
	Join func(m *Importer, files map[string]*source.File) *document.Node
}

// A Part is one file of a Set.
type Part struct {
	// Name is as in "the topology file", and Example is what it is often called.
	Name, Example string
	Optional      bool
}

// Assume says what the spec takes for granted, since the files do not say.
func (m *Importer) Assume(span source.Span, message string) {
	m.Assumed = append(m.Assumed, source.Problem{Span: span, Message: message})
}
