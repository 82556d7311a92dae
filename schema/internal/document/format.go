package document

import "nclint/schema/internal/source"

// A Format is a kind of file, and how to recognise and read it.
type Format struct {
	// Extensions are in lower case. Resembles looks at the text, without the
	// blanks around it, of a file whose extension no format has.
	Extensions []string
	Resembles  func(text string) bool
	Read       Reader

	// A dialect of JSON has Holds and Import in place of the above. Import
	// states a tree for which Holds is true as the tree of a spec.
	Holds  func(root *Node) bool
	Import func(root *Node, report *source.Report) *Document

	// Foreign formats are other tools'. They hold networks, and never configs.
	Foreign bool
	// Evaluated is set where a file is a program, which may never end.
	Evaluated bool
}

// A Reader reads one format. It reports what is wrong, and gives nil if that
// leaves no tree to check.
type Reader func(file *source.File, report *source.Report) *Document

// A Syntax is how a document's tree is written.
type Syntax uint8

// The syntaxes. An Imported tree is not the file's own, so only its scalars
// have a text that could be changed.
const (
	Imported Syntax = iota
	YAML
	JSON
	CUE
)
