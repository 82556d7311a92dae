package table

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/validate"
	"nclint/schema/internal/workbook"
)

// A body makes flows of the rows under a header.
type body struct {
	*Reader
	*Table
	// spare saves an allocation for each value.
	spare []document.Node
}

func (b *body) row(s *scanner) document.Field {
	b.Values++
	flow := document.Field{Value: b.node(document.Mapping, s.span())}
	name := cellAt(s.cells, b.nameAt)
	if name.text == "" {
		b.Report.Add(s.span(), "this row has no name", "give the flow a name, or empty the row")
		flow.Key = fmt.Sprint(b.File.Name, ":", s.span().Line())
		flow.KeySpan = s.span()
		flow.Value.Invalid = true
		return flow
	}
	flow.Key = name.text
	flow.KeySpan = name.span
	for i, c := range s.cells {
		if c.text != "" && !b.checkCell(c, s.outlines[i], i) {
			// The other cells may be out of place too.
			flow.Value.Invalid = true
			return flow
		}
	}
	b.checkLooks(s)
	flow.Value.Fields = make([]document.Field, 0, countFilled(s.cells)-1)
	for i, c := range s.cells {
		if c.text != "" && i != b.nameAt && b.columns[i].path != nil {
			b.put(flow.Value, b.columns[i].path, c.span, b.value(c, b.columns[i].of, &b.columns[i]))
		}
	}
	return flow
}

// checkCell is false, after a report, for a filled cell that cannot be taken at its word.
func (b *body) checkCell(c cell, outline source.Span, index int) bool {
	if index >= len(b.columns) || b.columns[index].heading.text == "" {
		help := "give the column a heading, which may be # for notes"
		if b.sheet == nil {
			help += fmt.Sprintf("; a cell that holds %q needs quotes", string(b.delimiter))
		}
		b.Report.Add(c.span, wording.Quote(c.text)+" is in a column without a heading", help)
		return false
	}
	in := &b.columns[index]
	stray, hasStray := c.span.Stray()
	switch {
	case in.path == nil:
		b.checkNote(c, outline, in)
		return true
	case hasStray:
		source.ReportStray(stray, b.Report)
	case c.kind == workbook.Date:
		b.Report.Add(c.span, in.name()+" is a date or a time of day",
			"a spreadsheet makes a date of what it takes for one, such as 1.5; format the cell as a number, and type the value again")
	case c.kind == workbook.Uncomputed:
		b.Report.Add(c.span, in.name()+" is a formula whose result is not in the file", "open the workbook in a spreadsheet, and save it")
	default:
		return true
	}
	return false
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
	case !item.Exists(), of.Allows(document.String) && (b.Nodes[c.text] || !strings.ContainsFunc(c.text, partsNames)):
		return b.scalar(c, of, in)
	}
	list := b.node(document.List, c.span)
	parts := b.itemsOf(c, item)
	if !b.Admit(c.span, 0, 0) || b.Values+len(parts) > document.MaxValues && !b.Admit(c.span, len(parts), 0) {
		return list
	}
	list.Items = make([]*document.Node, len(parts))
	for i, part := range parts {
		list.Items[i] = b.value(part, item, in)
	}
	return list
}

func isComma(r rune) bool { return r == ',' || r == ';' }

func partsNames(r rune) bool { return isBlank(r) || isComma(r) }

// itemsOf parts a list. Commas part names too, unless they are within one that the spec declares.
func (b *body) itemsOf(c cell, item validate.Type) []cell {
	switch {
	case needsBars(item):
		return c.split(isBar)
	case !strings.ContainsFunc(c.text, isComma):
		return c.split(isBlank)
	}
	words := c.split(isBlank)
	if slices.ContainsFunc(words, func(word cell) bool { return strings.ContainsFunc(word.text, isComma) && b.declares(word.text) }) {
		return words
	}
	var names []cell
	for _, part := range c.split(isComma) {
		switch {
		case len(names) > document.MaxValues:
		case b.declares(part.text):
			names = append(names, part)
		default:
			names = append(names, part.split(isBlank)...)
		}
	}
	return names
}

func (r *Reader) declares(name string) bool { return r.Nodes[name] || r.Servers[name] }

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
		if !b.Admit(c.span, 1, 0) {
			return mapping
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
		b.quantity(node, c.kind, of.Dimension(), in)
	case !of.Allows(document.String):
		b.whole(node, c.kind, in)
	}
	return node
}
