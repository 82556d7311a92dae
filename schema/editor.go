package schema

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/formats/yamldoc"
	"nclint/schema/internal/source"
)

// A Change sets one value of a spec, and adds its field if that is missing.
type Change struct {
	// Path holds keys, and indexes from 0, as in links, 2, rate.
	Path []string
	// Value is YAML, whatever the file's format, as in 1Gbps or [a, b]. If it
	// is empty, the field is deleted.
	Value string
}

// An origin is the text that a network was made of.
type origin struct {
	file *source.File
	// doc is nil where reading the file again costs less than keeping its tree.
	doc *document.Document
}

func originOf(file *source.File, doc *document.Document) *origin {
	const largestKept = 1 << 20
	if len(file.Text) > largestKept && doc.Syntax != document.CUE {
		doc = nil
	}
	return &origin{file, doc}
}

// An Editor works out what changes would do to a spec: to its text, and to its
// network. It changes neither, and is safe for concurrent use.
type Editor struct {
	network *Network
	tree    *edit.Tree
	// flows holds the network's flows by their nodes. It is nil if a program
	// has altered the network since it was read.
	flows map[*document.Node]*Flow
}

// NewEditor fails for a network that is not from Load or Parse.
func NewEditor(network *Network) (*Editor, error) {
	if network.origin == nil {
		return nil, errors.New("the network was not read from a file")
	}
	file, doc := network.origin.file, network.origin.doc
	if doc == nil {
		doc = readable.Read(file.Name, []byte(file.Text), new(source.Report))
	}
	e := &Editor{network: network, tree: edit.NewTree(doc)}
	e.flows = e.matchFlows()
	return e, nil
}

func (e *Editor) matchFlows() map[*document.Node]*Flow {
	read, err := e.rebuild(context.Background(), nil, nil)
	if err != nil {
		return nil
	}
	stated := *e.network
	if stated.Name, stated.Ignores, stated.origin = read.Name, read.Ignores, nil; !reflect.DeepEqual(read, &stated) {
		return nil
	}
	flows := make(map[*document.Node]*Flow, len(read.Flows))
	for i, field := range e.tree.Root.Get("flows").Fields {
		flows[field.Value] = &stated.Flows[i]
	}
	return flows
}

// PathTo gives the path of the value that is written at a span, such as that
// of a Quantity. It is nil if no other value can be written there.
func (e *Editor) PathTo(span Span) []string {
	file := e.tree.Files[span.File]
	if file == nil {
		return nil
	}
	return e.tree.PathTo(spanIn(file, span))
}

// Edits gives the edits that write changes, one for each.
func (e *Editor) Edits(changes []Change) ([]Edit, error) {
	planned, err := e.plan(changes)
	if err != nil {
		return nil, err
	}
	edits := make([]Edit, len(planned))
	for k, p := range planned {
		edits[k] = Edit{spanOf(p.Span), p.Text}
	}
	return edits, nil
}

// Network gives the network that the spec would state after changes. It is for
// analysis: its Spans may be those from before or after. The error is an
// *InvalidError if the changes can be written, and leave no valid spec.
func (e *Editor) Network(ctx context.Context, changes []Change) (*Network, error) {
	if e.flows == nil {
		return nil, errors.New("the network is no longer what its file states")
	}
	edits, err := e.plan(changes)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(edits, func(planned edit.Edit) bool { return !planned.InPlace() }) {
		return e.reread(ctx, edits)
	}
	return e.rebuild(ctx, edits, e.flows)
}

func (e *Editor) plan(changes []Change) ([]edit.Edit, error) {
	edits := make([]edit.Edit, len(changes))
	for k, change := range changes {
		var err error
		if edits[k], err = e.planOne(change); err != nil {
			return nil, fmt.Errorf("cannot change %s: %w", strings.Join(change.Path, "."), err)
		}
	}
	return edits, nil
}

func (e *Editor) planOne(change Change) (edit.Edit, error) {
	if change.Value == "" {
		return e.tree.Delete(change.Path)
	}
	definition, err := specSchema()
	if err != nil {
		return edit.Edit{}, err
	}
	report := new(source.Report)
	var value *document.Document
	if file := source.Decode("value", []byte(change.Value), report); file != nil {
		value = yamldoc.Read(file, report)
	}
	if report.Failed() {
		return edit.Edit{}, errors.New(report.Problems()[0].Message)
	}
	planned, err := e.tree.Set(change.Path, value.Root)
	if err == nil && planned.InPlace() {
		// Nothing else checks it, as the text is not read again.
		old, _ := e.tree.Follow(change.Path)
		value.Root.Unit = old.Unit
		if definition.CheckAt(change.Path, value.Root, report); report.Failed() {
			err = errors.New(report.Problems()[0].Message)
		}
	}
	return planned, err
}

// rebuild spares the search for fixes reading the text for each of its trials.
func (e *Editor) rebuild(ctx context.Context, edits []edit.Edit, earlier map[*document.Node]*Flow) (*Network, error) {
	report := new(source.Report)
	network := build(ctx, &document.Document{Root: e.tree.With(edits), Syntax: e.tree.Syntax, Unmodelled: e.tree.Unmodelled}, earlier, report)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	network.Sources = e.network.Sources
	if report.Failed() {
		return nil, &InvalidError{problemsOf(report.Problems()), e.network.Sources}
	}
	return network, nil
}

func (e *Editor) reread(ctx context.Context, edits []edit.Edit) (*Network, error) {
	file := e.network.origin.file
	if k := slices.IndexFunc(edits, func(planned edit.Edit) bool { return planned.Span.File.Name != file.Name }); k >= 0 {
		return nil, fmt.Errorf("cannot try a change to the imported file %s together with a new field", edits[k].Span.File.Name)
	}
	text, err := edit.Apply([]byte(file.Text), edits)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, file.Name, text)
}
