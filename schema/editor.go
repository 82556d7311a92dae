package schema

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/source"
)

// A Change sets one value of a spec, and adds its field if that is missing.
// Of two changes to one path, the later wins.
type Change struct {
	// Path holds keys, and indexes from 0, as in links, 2, rate.
	Path []string
	// Value is YAML, whatever the file's format, as in 1Gbps or [a, b]. If it
	// is empty, the field is deleted, and any that it overrode holds again.
	Value string
	// Alone writes the value in this entry itself. Others that share the old one
	// through a class, an alias, a merge key or a reference keep theirs.
	Alone bool
}

// An origin is the text that a network was made of.
type origin struct {
	// files starts with the spec's own.
	files []*source.File
	// spec is nil where reading the files again costs less than keeping their tree.
	spec *assembly
}

func originOf(files []*source.File, spec *assembly) *origin {
	const largestKept = 1 << 20
	size := 0
	for _, file := range files {
		size += len(file.Text)
	}
	if size > largestKept && spec.doc.Syntax != document.CUE {
		spec = nil
	}
	return &origin{files, spec}
}

// report reads the files as they were, whatever has been saved since.
func (o *origin) report() *source.Report {
	held := make(map[string]string, len(o.files))
	for _, file := range o.files {
		held[file.Name] = file.Text
	}
	return &source.Report{Held: held}
}

// An Editor works out what changes would do to a spec: to its text, and to its
// network. It changes neither, and is safe for concurrent use.
type Editor struct {
	network *Network
	spec    *assembly
	files   []*source.File
	// stated is the tree as it is written, and whole has what classes and configs add.
	stated, whole *edit.Tree
	// earlier is nil if a program has altered the network since it was read.
	earlier *precedent
	// values holds the tree of each Change.Value so far.
	values sync.Map
}

// NewEditor fails for a network that is not from Load, Parse or Editor.Read.
func NewEditor(network *Network) (*Editor, error) {
	if network.origin == nil {
		return nil, errors.New("the network was not read from a file")
	}
	e := &Editor{network: network, spec: network.origin.spec, files: network.origin.files}
	if e.spec == nil {
		report := network.origin.report()
		spec, err := assemble(context.Background(), e.files[0].Name, nil, report)
		if err != nil {
			return nil, err
		}
		e.spec, e.files = spec, report.Files
	}
	stated := *e.spec.doc
	stated.Root = e.spec.stated
	e.stated, e.whole, e.earlier = edit.NewTree(&stated), edit.NewTree(e.spec.doc), precedentOf(network, e.spec.doc)
	return e, nil
}

// PathTo gives the path of the value at a span, such as that of a Quantity. It
// is nil if the span computes several values that differ, or is of one that a
// Change has added.
func (e *Editor) PathTo(span Span) []string {
	file := e.fileOf(span)
	if file == nil {
		return nil
	}
	at := spanIn(file, span)
	if path := e.stated.PathTo(at); path != nil || len(e.spec.configs.files) == 0 {
		return path
	}
	return e.whole.PathTo(at)
}

// fileOf is nil for a file that the spec does not read.
func (e *Editor) fileOf(span Span) *source.File {
	if k := slices.IndexFunc(e.files, func(file *source.File) bool { return file.Name == span.File }); k >= 0 {
		return e.files[k]
	}
	return nil
}

// States says whether the spec has a value at a path.
func (e *Editor) States(path []string) bool {
	_, missing := e.whole.Follow(path)
	return len(missing) == 0
}

// Edits gives the edits that write changes, in order of file and position. They
// neither overlap nor touch. The error says why a change cannot be written.
func (e *Editor) Edits(changes []Change) ([]Edit, error) {
	written, err := e.write(changes)
	if err != nil {
		return nil, err
	}
	edits := make([]Edit, len(written))
	for k, w := range written {
		edits[k] = Edit{spanOf(w.Span), w.Text}
	}
	return edits, nil
}

// Read gives the network that the files state after edits, as Parse would.
func (e *Editor) Read(ctx context.Context, edits []Edit) (*Network, error) {
	byFile := map[string][]edit.Edit{}
	for _, one := range edits {
		file := e.fileOf(one.Span)
		if file == nil {
			return nil, fmt.Errorf("the spec does not read %s", one.Span.File)
		}
		byFile[file.Name] = append(byFile[file.Name], edit.Edit{Span: spanIn(file, one.Span), Text: one.Text})
	}
	report := e.network.origin.report()
	for name, edits := range byFile {
		text, err := edit.Apply([]byte(report.Held[name]), edits)
		if err != nil {
			return nil, err
		}
		report.Held[name] = string(text)
	}
	network, _, err := parseInto(ctx, e.files[0].Name, nil, report)
	return network, err
}
