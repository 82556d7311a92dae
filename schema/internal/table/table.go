// Package table reads flows from CSV as spreadsheets save it, and writes values
// back into cells. The schema of a flow says which columns there are.
package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/validate"
)

// A Reader reads the tables of one spec.
type Reader struct {
	Schema *validate.Schema
	// Nodes holds the spec's nodes, since a name with spaces is not a list.
	Nodes map[string]bool
	document.Meter
}

func (r *Reader) flow() validate.Type { return r.Schema.TypeAt("flows", "*") }

// A Table is the layout of a file that has been read.
type Table struct {
	File *source.File
	// Unread names the columns and rows that are left out.
	Unread []source.Problem

	delimiter rune
	// decimal is the mark before a fraction: a point or a comma.
	decimal byte
	columns []column
	nameAt  int

	flow       validate.Type
	headerLine int
	// gap is the blanks after each delimiter of the header.
	gap     string
	allRows func() []row
}

// shortRow is about the least that states a flow. It keeps a file of empty lines
// from reserving room for a flow on each.
const shortRow = "f,a,b,1ms,64B\n"

// Read gives a table and its flows, or nil after a mistake that hides some.
func (r *Reader) Read(file *source.File) (*Table, []document.Field) {
	file.Tabular = true
	h := r.findHeader(file)
	if !h.named {
		message := "the table has no header"
		if h.known > 1 {
			message = "the table has no column " + wording.Quote(nameColumn)
		}
		r.Report.Add(file.Line(h.line), message, "above the flows, put a row with name and their fields, as in name,from,to,period,max_packet")
		return nil, nil
	}
	t := &Table{File: file, delimiter: h.delimiter, flow: r.flow(), headerLine: h.line}
	s := newScanner(file, h.line, h.delimiter)
	if s.next() != nil || !r.readHeader(t, s.cells) {
		return nil, nil
	}
	t.gap = file.Text[s.outlines[0].End+1 : s.outlines[1].Start]
	t.allRows = sync.OnceValue(t.scanRows)
	b := body{Reader: r, Table: t}
	flows := make([]document.Field, 0, min(file.Lines(), len(file.Text)/len(shortRow)))
	fewest := len(t.columns)
	for {
		err := s.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			reportQuote(err, r.Report)
			return nil, nil
		}
		if !b.statesSomething(s.cells) {
			continue
		}
		flows = append(flows, b.row(s))
		fewest = min(fewest, countFilled(s.cells))
		if !r.Admit(s.span(), 2, 0) {
			return nil, nil
		}
	}
	b.settleNumbers()
	t.noteRowsAbove(h.above, max(fewest, 2))
	return t, flows
}

// noteRowsAbove names the first row that is as full as a flow's, and so no
// title. Sorting a sheet can move its header down.
func (t *Table) noteRowsAbove(above [][]cell, fewest int) {
	for _, cells := range above {
		if countFilled(cells) >= fewest && t.nameAt < len(cells) && cells[t.nameAt].text != "" && !strings.HasPrefix(cells[0].text, noteMark) {
			t.Unread = append(t.Unread, source.Problem{
				Span: cells[t.nameAt].span, Message: "this row is above the header, and is not read",
				Help: "move the header above all flows, or start the row with # if it is only a note",
			})
			return
		}
	}
}

// A body makes flows of the rows under a header.
type body struct {
	*Reader
	*Table
	numbers
	// spare saves an allocation for each value.
	spare []document.Node
}

// statesSomething is false for an empty row, and one with nothing but notes.
func (b *body) statesSomething(cells []cell) bool {
	for i, c := range cells {
		switch {
		case c.text == "" || i < len(b.columns) && strings.HasPrefix(b.columns[i].heading.text, noteMark):
		case strings.HasPrefix(c.text, noteMark) && countFilled(cells) == 1:
		default:
			return true
		}
	}
	return false
}

func (b *body) row(s *scanner) document.Field {
	if b.nameAt >= len(s.cells) || s.cells[b.nameAt].text == "" {
		b.Report.Add(s.span(), "this row has no name", "give the flow a name, or empty the row")
		at := s.span()
		return document.Field{Key: fmt.Sprint(at.File.Name, ":", at.Line()), KeySpan: at, Value: &document.Node{Invalid: true, Span: at}}
	}
	name := s.cells[b.nameAt]
	flow := document.Field{Key: name.text, KeySpan: name.span, Value: b.node(document.Mapping, s.span())}
	for i, c := range s.cells {
		if c.text != "" && (i >= len(b.columns) || b.columns[i].heading.text == "") {
			b.Report.Add(c.span, fmt.Sprintf("%s is in a column without a heading", wording.Quote(c.text)),
				fmt.Sprintf("give the column a heading, which may be # for notes; a cell that holds %q needs quotes", string(b.delimiter)))
			// The other cells may be out of place too.
			flow.Value.Invalid = true
			return flow
		}
	}
	flow.Value.Fields = make([]document.Field, 0, countFilled(s.cells)-1)
	for i, c := range s.cells {
		if c.text != "" && i != b.nameAt && b.columns[i].path != nil {
			b.put(flow.Value, b.columns[i].path, c.span, b.value(c, b.columns[i].of, &b.columns[i]))
		}
	}
	return flow
}

// put gives a key the place of its cell, since the heading is every row's.
func (b *body) put(mapping *document.Node, path []string, at source.Span, value *document.Node) {
	for _, key := range path[:len(path)-1] {
		if mapping.Get(key) == nil {
			mapping.Fields = append(mapping.Fields, document.Field{Key: key, KeySpan: at, Value: b.node(document.Mapping, at)})
		}
		mapping = mapping.Get(key)
	}
	mapping.Fields = append(mapping.Fields, document.Field{Key: path[len(path)-1], KeySpan: at, Value: value})
}

func (b *body) node(kind document.Kind, span source.Span) *document.Node {
	const nodesPerAllocation = 128
	if len(b.spare) == 0 {
		b.spare = make([]document.Node, nodesPerAllocation)
	}
	node := &b.spare[0]
	b.spare = b.spare[1:]
	node.Kind = kind
	node.Span = span
	b.Values++
	return node
}

// isBar parts items that have spaces in them, such as paths.
func isBar(r rune) bool { return r == '|' || r == '\n' }

func needsBars(item validate.Type) bool { return item.IsProse() || !item.Allows(document.String) }

func (b *body) value(c cell, of validate.Type, in *column) *document.Node {
	item := of.Item()
	switch {
	case of.Entry().Exists():
		return b.entries(c, of.Entry(), in)
	case !item.Exists(), of.Allows(document.String) && (b.Nodes[c.text] || !strings.ContainsFunc(c.text, isBlank)):
		return b.scalar(c, of, in)
	}
	separates := isBlank
	if needsBars(item) {
		separates = isBar
	}
	list := b.node(document.List, c.span)
	parts := c.split(separates)
	if !b.Admit(c.span, 0, 0) || b.Values+len(parts) > document.MaxValues && !b.Admit(c.span, len(parts), 0) {
		return list
	}
	list.Items = make([]*document.Node, len(parts))
	for i, part := range parts {
		list.Items[i] = b.value(part, item, in)
	}
	return list
}

// entries reads a cell such as "arm=500us hmi=1 ms".
func (b *body) entries(c cell, of validate.Type, in *column) *document.Node {
	mapping := b.node(document.Mapping, c.span)
	var starts []int
	at := 0
	for word := range strings.FieldsFuncSeq(c.text, isBlank) {
		at += strings.Index(c.text[at:], word)
		if strings.Contains(word, "=") || at == 0 {
			starts = append(starts, at)
		}
		at += len(word)
	}
	for k, end := range slices.Concat(starts[1:], []int{len(c.text)}) {
		pair := c.part(starts[k], end)
		cut := strings.IndexByte(pair.text, '=')
		if cut <= 0 || cut == len(pair.text)-1 {
			b.Report.Add(pair.span, fmt.Sprintf("%s must be pairs of NAME=VALUE, not %s", in.name(), wording.Quote(pair.text)),
				fmt.Sprintf("part the pairs by spaces, or give each name a column, as in %s.NAME", in.name()))
			mapping.Invalid = true
			break
		}
		key := pair.part(0, cut)
		mapping.Fields = append(mapping.Fields, document.Field{Key: key.text, KeySpan: key.span, Value: b.scalar(pair.part(cut+1, len(pair.text)), of, in)})
	}
	document.ReportDuplicates(mapping.Fields, b.Report)
	return mapping
}

func (b *body) scalar(c cell, of validate.Type, in *column) *document.Node {
	node := b.node(document.String, c.span)
	node.Text = c.text
	if c.literal() {
		node.Slot = document.TextSlot
	}
	switch {
	case of.Dimension() != "":
		b.quantity(node, of.Dimension(), in)
	case !of.Allows(document.String):
		b.whole(node, in)
	}
	return node
}
