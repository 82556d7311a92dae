package cuedoc

import (
	"bytes"
	"encoding/gob"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A packed document has indexes in place of pointers, and so can pass between processes.
type packed struct {
	Files      []packedFile
	Imports    map[string][]int
	Root       packedNode
	Directives []packedDirective
}

type packedFile struct{ Name, Text string }

type packedSpan struct {
	File       int
	Start, End int32
}

// A packedNode has all that the walker gives to a valid node.
type packedNode struct {
	Kind      document.Kind
	Slot      document.Slot
	Span      packedSpan
	Text      string
	Items     []packedNode
	Fields    []packedField
	Elsewhere []packedSpan
}

type packedField struct {
	Key     string
	KeySpan packedSpan
	Value   packedNode
}

type packedDirective struct {
	Span          packedSpan
	Text          string
	Leading       bool
	Before, After int
}

// Pack encodes a document of CUE that has no mistake, and the files of its report.
func Pack(doc *document.Document, files []*source.File) ([]byte, error) {
	p := packer{doc, files}
	whole := packed{Root: p.node(doc.Root), Imports: map[string][]int{}}
	for _, file := range files {
		whole.Files = append(whole.Files, packedFile{file.Name, file.Text})
	}
	for path, imported := range doc.Program().Imports {
		whole.Imports[path] = each(imported, p.file)
	}
	for _, d := range doc.Directives {
		whole.Directives = append(whole.Directives, packedDirective{p.span(d.Span), d.Text, d.Leading, d.Before, d.After})
	}
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(whole)
	return data.Bytes(), err
}

type packer struct {
	doc   *document.Document
	files []*source.File
}

func (p packer) file(file *source.File) int { return slices.Index(p.files, file) }

func (p packer) span(span source.Span) packedSpan {
	return packedSpan{p.file(span.File), span.Start, span.End}
}

func (p packer) field(field document.Field) packedField {
	return packedField{field.Key, p.span(field.KeySpan), p.node(field.Value)}
}

func (p packer) node(node *document.Node) packedNode {
	return packedNode{
		node.Kind, node.Slot, p.span(node.Span), node.Text,
		each(node.Items, p.node), each(node.Fields, p.field), each(p.doc.Elsewhere[node], p.span),
	}
}

// Unpack is the inverse of Pack, and adds the files to the report. The CUE is
// evaluated here only if an edit asks for the document's Program.
func (s Schemas) Unpack(data []byte, report *source.Report) (*document.Document, error) {
	var whole packed
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&whole); err != nil {
		return nil, err
	}
	u := unpacker{
		doc:   &document.Document{Syntax: document.CUE, Elsewhere: map[*document.Node][]source.Span{}},
		files: each(whole.Files, func(file packedFile) *source.File { return report.AddFile(file.Name, file.Text) }),
	}
	imports := map[string][]*source.File{}
	for path, imported := range whole.Imports {
		imports[path] = each(imported, u.file)
	}
	u.doc.Root, u.doc.Program = u.node(whole.Root), s.again(u.files[0], imports)
	for _, d := range whole.Directives {
		u.doc.Directives = append(u.doc.Directives, document.Directive{Span: u.span(d.Span), Text: d.Text, Leading: d.Leading, Before: d.Before, After: d.After})
	}
	return u.doc, nil
}

type unpacker packer

func (u unpacker) file(index int) *source.File { return u.files[index] }

func (u unpacker) span(span packedSpan) source.Span {
	return source.Span{File: u.file(span.File), Start: span.Start, End: span.End}
}

func (u unpacker) field(field packedField) document.Field {
	return document.Field{Key: field.Key, KeySpan: u.span(field.KeySpan), Value: u.node(field.Value)}
}

func (u unpacker) node(from packedNode) *document.Node {
	node := &document.Node{
		Kind: from.Kind, Slot: from.Slot, Span: u.span(from.Span), Text: from.Text,
		Items: each(from.Items, u.node), Fields: each(from.Fields, u.field),
	}
	if from.Elsewhere != nil {
		u.doc.Elsewhere[node] = each(from.Elsewhere, u.span)
	}
	return node
}

// each converts a list, and gives nil for an empty one.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := slices.Grow([]To(nil), len(list))
	for _, item := range list {
		converted = append(converted, convert(item))
	}
	return converted
}
