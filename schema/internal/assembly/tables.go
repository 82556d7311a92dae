package assembly

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/table"
	"nclint/schema/internal/validate"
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

	reader := &table.Reader{
		Schema:  definition,
		Nodes:   keysOf(root.Get("nodes")),
		Servers: keysOf(root.Get("servers")),
		Classes: keysOf(root.Get("classes")),
		Meter:   document.Meter{Report: report},
	}
	flows := document.Node{Kind: document.Mapping, Span: listed.Value.Span}
	stated := root.Field("flows")
	if stated != nil {
		flows = *stated.Value
		flows.Fields = slices.Clip(flows.Fields)
	}
	own := len(flows.Fields)
	var entries []*listedTable
	for _, item := range listed.Value.ValidItems() {
		if entry := reader.EntryOf(item); entry != nil {
			entries = append(entries, &listedTable{Entry: entry, path: source.Beside(spec, entry.File.Text)})
		}
	}
	openTables(entries, reader)
	var tables []*table.Table
	for _, entry := range entries {
		if entry.file == nil {
			continue
		}
		read, rows := reader.Read(entry.Entry, entry.file, entry.sheet)
		if read == nil {
			continue
		}
		tables = append(tables, read)
		flows.Fields = append(flows.Fields, rows...)
		doc.Unmodelled = slices.Concat(doc.Unmodelled, entry.unread, read.Unread)
		doc.Misleading = append(doc.Misleading, read.Misleading...)
		doc.Ambiguous = append(doc.Ambiguous, read.Ambiguous...)
		if stated == nil {
			flows.Span = read.File.Span(0, 0)
		}
	}
	reportRepeatedFlows(flows.Fields, own, report)
	// With some flows missing, no name of one can be called unknown.
	flows.Invalid = flows.Invalid || !listed.Value.Valid() || len(tables) < len(listed.Value.Items)
	if stated == nil {
		root.Fields[k] = document.Field{Key: "flows", KeySpan: listed.KeySpan, Value: &flows}
	} else {
		stated.Value = &flows
		root.Fields = slices.Delete(root.Fields, k, k+1)
	}
	return tables
}

func keysOf(mapping *document.Node) map[string]bool {
	keys := map[string]bool{}
	for _, field := range mapping.ValidFields() {
		keys[field.Key] = true
	}
	return keys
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
