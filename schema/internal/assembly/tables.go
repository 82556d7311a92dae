package assembly

import (
	"bytes"
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/table"
	"nclint/schema/internal/validate"
)

// The first bytes of workbooks: a zip archive, and a compound file.
const (
	xlsxSignature = "PK\x03\x04"
	xlsSignature  = "\xd0\xcf\x11\xe0"
)

// readTables adds the rows of a spec's tables to its flows. The tree then
// stands by itself, and has no field tables.
func readTables(spec string, doc *document.Document, definition *validate.Schema, report *source.Report) []*table.Table {
	root := doc.Root
	k := slices.IndexFunc(root.ValidFields(), func(field document.Field) bool { return field.Key == "tables" })
	if k < 0 {
		return nil
	}
	listed := root.Fields[k]
	definition.CheckAt([]string{"tables"}, listed.Value, report)

	nodes := map[string]bool{}
	for _, node := range root.Get("nodes").ValidFields() {
		nodes[node.Key] = true
	}
	reader := table.Reader{Schema: definition, Nodes: nodes, Meter: document.Meter{Report: report}}
	flows := document.Node{Kind: document.Mapping, Span: listed.Value.Span}
	stated := root.Field("flows")
	if stated != nil {
		flows = *stated.Value
		flows.Fields = slices.Clip(flows.Fields)
	}
	own := len(flows.Fields)
	whole := listed.Value.Valid()
	var tables []*table.Table
	for _, name := range listed.Value.ValidItems() {
		var read *table.Table
		var rows []document.Field
		if file := openTable(spec, name, report); file != nil {
			read, rows = reader.Read(file)
		}
		if read == nil {
			whole = false
			continue
		}
		tables = append(tables, read)
		flows.Fields = append(flows.Fields, rows...)
		doc.Unmodelled = append(doc.Unmodelled, read.Unread...)
		if stated == nil {
			flows.Span = read.File.Span(0, 0)
		}
	}
	reportRepeatedFlows(flows.Fields, own, report)
	// With some flows missing, no name of one can be called unknown.
	flows.Invalid = flows.Invalid || !whole
	if stated == nil {
		root.Fields[k] = document.Field{Key: "flows", KeySpan: listed.KeySpan, Value: &flows}
	} else {
		stated.Value = &flows
		root.Fields = slices.Delete(root.Fields, k, k+1)
	}
	return tables
}

// openTable gives nil after a report.
func openTable(spec string, name *document.Node, report *source.Report) *source.File {
	if !name.Valid() {
		return nil
	}
	path := source.Beside(spec, name.Text)
	if slices.ContainsFunc(report.Files, func(file *source.File) bool { return file.Tabular && file.Name == path }) {
		report.Add(name.Span, fmt.Sprintf("table %s is listed twice", wording.Quote(name.Text)), "remove one")
		return nil
	}
	data, err := report.Read(path)
	if err != nil {
		report.Add(name.Span, fmt.Sprintf("cannot read table %s: %v", wording.Quote(name.Text), source.WithoutPath(err)),
			"a path is relative to the spec, so this is "+path)
		return nil
	}
	if bytes.HasPrefix(data, []byte(xlsxSignature)) || bytes.HasPrefix(data, []byte(xlsSignature)) {
		report.Add(name.Span, fmt.Sprintf("table %s is a workbook, not text", wording.Quote(name.Text)), "save its sheet as CSV, and name that file")
		return nil
	}
	return source.Decode(path, data, report)
}

// reportRepeatedFlows passes over the spec's own flows, which its reader has compared.
func reportRepeatedFlows(flows []document.Field, own int, report *source.Report) {
	first := make(map[string]int, len(flows))
	for i, flow := range flows {
		earlier, repeated := first[flow.Key]
		if !repeated {
			first[flow.Key] = i
		} else if i >= own {
			at := flows[earlier].KeySpan
			report.Add(flow.KeySpan, "duplicate flow "+wording.Quote(flow.Key),
				fmt.Sprintf("it is first given at %s:%d; rename or remove one of them", at.File.Name, at.Line()))
		}
	}
}

// ReportUnread adds what a table with mistakes leaves out, as that may be their cause.
func (s *Spec) ReportUnread(report *source.Report) {
	problems := report.Problems()
	for _, t := range s.Tables {
		if slices.ContainsFunc(problems, func(p source.Problem) bool { return p.Span.File == t.File }) {
			for _, unread := range t.Unread {
				report.Add(unread.Span, unread.Message, unread.Help)
			}
		}
	}
}
