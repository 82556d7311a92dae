package schema

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"nclint/schema/internal/edit"
	"nclint/schema/internal/editor"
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

// An Editor works out what changes would do to a spec: to its text, and to its
// network. It changes neither, and is safe for concurrent use.
type Editor struct {
	network *Network
	origin  *origin
	editor  *editor.Editor
	// baseline is nil if a program has altered the network since it was read.
	baseline *baseline
}

// NewEditor fails for a network that is not from Load, Parse or Editor.Read.
func NewEditor(network *Network) (*Editor, error) {
	if network.origin == nil {
		return nil, errors.New("the network was not read from a file")
	}
	from, err := network.origin.withSpec()
	if err != nil {
		return nil, err
	}
	return &Editor{network: network, origin: from, editor: editor.New(from.spec), baseline: baselineOf(network, from.spec.Doc)}, nil
}

// PathTo gives the path of the value at a span, such as that of a Quantity. It
// is nil if the span computes several values that differ, or is of one that a
// Change has added.
func (e *Editor) PathTo(span Span) []string {
	file := e.origin.file(span.File)
	if file == nil {
		return nil
	}
	return e.editor.PathTo(spanIn(file, span))
}

// DevicesAt names the devices that take the value at a span of a port's script,
// as all those of a loop do. The unused ones are no port of the spec.
func (e *Editor) DevicesAt(span Span) (all, unused []string) {
	file := e.origin.file(span.File)
	if file == nil {
		return nil, nil
	}
	return e.origin.spec.Configs.DevicesAt(spanIn(file, span))
}

// States says whether the spec has a value at a path.
func (e *Editor) States(path []string) bool { return e.editor.States(path) }

// Edits gives the edits that write changes, in order of file and position. They
// neither overlap nor touch. The error says why a change cannot be written.
func (e *Editor) Edits(changes []Change) ([]Edit, error) {
	written, err := e.editor.Edits(importChanges(changes))
	if err != nil {
		return nil, err
	}
	return exportEdits(written), nil
}

func exportEdits(written []edit.Edit) []Edit {
	edits := make([]Edit, len(written))
	for k, w := range written {
		edits[k] = Edit{spanOf(w.Span), w.Text}
	}
	return edits
}

// Read gives the network that the files state after edits, as Parse would.
func (e *Editor) Read(ctx context.Context, edits []Edit) (*Network, error) {
	byFile := map[string][]edit.Edit{}
	for _, one := range edits {
		file := e.origin.file(one.Span.File)
		if file == nil {
			return nil, fmt.Errorf("the spec does not read %s", one.Span.File)
		}
		byFile[file.Name] = append(byFile[file.Name], edit.Edit{Span: spanIn(file, one.Span), Text: one.Text})
	}
	report := e.origin.report()
	for name, edits := range byFile {
		text, err := edit.Apply([]byte(report.Held[name]), edits)
		if err != nil {
			return nil, err
		}
		report.Held[name] = string(text)
	}
	return parseInto(ctx, e.origin.files[0].Name, nil, report)
}

// Network gives the network that the spec would state after changes, even if
// they cannot be written. It reads no text, so its Spans are those from before,
// and a value that is added has one in a file that does not exist. The error is
// an *InvalidError if the changes leave no valid spec.
func (e *Editor) Network(ctx context.Context, changes []Change) (*Network, error) {
	if e.baseline == nil {
		return nil, errAltered
	}
	report := &source.Report{Files: slices.Clip(e.origin.files)}
	doc, err := e.editor.Tree(importChanges(changes), report)
	if err != nil {
		return nil, err
	}
	built := e.baseline.Trial(ctx, doc, report)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if report.Failed() {
		return nil, &InvalidError{Problems: problemsOf(report.Problems()), Sources: e.network.Sources}
	}
	network := newExporter(e.baseline).network(built)
	network.Sources = e.network.Sources
	if built.MindsFailures {
		network.trial = doc
	}
	return network, nil
}

func importChanges(changes []Change) []editor.Change {
	imported := make([]editor.Change, len(changes))
	for k, change := range changes {
		imported[k] = editor.Change(change)
	}
	return imported
}
