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
	"nclint/schema/internal/table"
)

// A Change sets one value of a spec, and adds its field if that is missing.
type Change struct {
	// Path holds keys, and indexes from 0, as in links, 2, rate.
	Path []string
	// Value is YAML, whatever the file's format, as in 1Gbps or [a, b]. If it
	// is empty, the field is deleted.
	Value string
	// Alone writes the value in this entry itself. Others that share the old one
	// through a class, an alias, a merge key or a reference keep theirs.
	Alone bool
}

// redirects says whether a change bears on where other values come from.
func (c Change) redirects() bool {
	return len(c.Path) == 3 && slices.Contains([]string{"class", "config", "device", "first"}, c.Path[2])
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
	tree    *edit.Tree
	tables  []*table.Table
	// flows holds the network's flows by their nodes. It is nil if a program
	// has altered the network since it was read.
	flows map[*document.Node]*Flow
}

// NewEditor fails for a network that is not from Load or Parse.
func NewEditor(network *Network) (*Editor, error) {
	if network.origin == nil {
		return nil, errors.New("the network was not read from a file")
	}
	spec := network.origin.spec
	if spec == nil {
		var err error
		if spec, err = assemble(context.Background(), network.origin.files[0].Name, nil, network.origin.report()); err != nil {
			return nil, err
		}
	}
	e := &Editor{network: network, tree: edit.NewTree(spec.doc), tables: spec.tables}
	e.flows = e.matchFlows()
	return e, nil
}

func (e *Editor) matchFlows() map[*document.Node]*Flow {
	read, err := e.rebuild(context.Background(), nil, nil)
	if err != nil {
		return nil
	}
	read.Unused = append(read.Unused, unusedClasses(e.tree.Root)...)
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
	if slices.ContainsFunc(edits, func(planned edit.Edit) bool { return !planned.InPlace() }) || slices.ContainsFunc(changes, Change.redirects) {
		return e.reread(ctx, edits)
	}
	return e.rebuild(ctx, edits, e.flows)
}

// Read gives the network that the files state after edits, as Parse would.
func (e *Editor) Read(ctx context.Context, edits []Edit) (*Network, error) {
	located := make([]edit.Edit, len(edits))
	for k, change := range edits {
		f := slices.IndexFunc(e.network.origin.files, func(file *source.File) bool { return file.Name == change.Span.File })
		if f < 0 {
			return nil, fmt.Errorf("the spec does not read %s", change.Span.File)
		}
		located[k] = edit.Edit{Span: spanIn(e.network.origin.files[f], change.Span), Text: change.Text}
	}
	return e.reread(ctx, located)
}

func (e *Editor) plan(changes []Change) ([]edit.Edit, error) {
	edits := make([]edit.Edit, len(changes))
	for k, change := range changes {
		change, err := e.forConfig(change)
		if err == nil {
			edits[k], err = e.planOne(change)
		}
		if err != nil {
			return nil, fmt.Errorf("cannot change %s: %w", strings.Join(change.Path, "."), err)
		}
	}
	return edits, nil
}

func (e *Editor) planOne(change Change) (edit.Edit, error) {
	if change.Value == "" {
		return e.remove(change.Path)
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
	planned, err := e.set(change.Path, value.Root)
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
	doc := *e.tree.Document
	doc.Root, doc.Directives = e.tree.With(edits), nil
	network := build(ctx, &doc, earlier, report)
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
	byFile := map[string][]edit.Edit{}
	for _, planned := range edits {
		byFile[planned.Span.File.Name] = append(byFile[planned.Span.File.Name], planned)
	}
	report := e.network.origin.report()
	for name, edits := range byFile {
		text, err := edit.Apply([]byte(report.Held[name]), edits)
		if err != nil {
			return nil, err
		}
		report.Held[name] = string(text)
	}
	network, _, err := parseInto(ctx, e.network.origin.files[0].Name, nil, report)
	return network, err
}

// States says whether the spec has a value at a path.
func (e *Editor) States(path []string) bool {
	_, missing := e.tree.Follow(path)
	return len(missing) == 0
}
