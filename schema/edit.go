package schema

import (
	"fmt"

	"nclint/internal/files"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/source"
	"nclint/schema/internal/workbook"
)

// An Edit replaces the text in Span.
type Edit struct {
	Span Span
	Text string
}

// ApplyEdits makes edits, which must all be for one file, in that file's data.
// Every other byte stays, and new text takes the data's encoding and line
// ends. It fails if edits overlap.
func ApplyEdits(data []byte, edits []Edit) ([]byte, error) {
	if len(edits) == 0 {
		return data, nil
	}
	if workbook.Resembles(data) {
		return nil, files.ErrWorkbook
	}
	report := new(source.Report)
	file := source.DecodeLoosely(edits[0].Span.File, data, report)
	if file == nil {
		return nil, invalid(report)
	}
	located := make([]edit.Edit, len(edits))
	for k, e := range edits {
		if e.Span.File != file.Name {
			return nil, fmt.Errorf("the edits are for both %s and %s", file.Name, e.Span.File)
		}
		located[k] = edit.Edit{Span: spanIn(file, e.Span), Text: e.Text}
	}
	return edit.Apply(data, located)
}

// spanIn is the inverse of spanOf.
func spanIn(file *source.File, span Span) source.Span {
	return file.Span(file.Offset(span.Line, span.Column), file.Offset(span.EndLine, span.EndColumn))
}

// ReadAs says whether data is, but for encoding and line ends, what one of the network's Sources held.
func (n *Network) ReadAs(name string, data []byte) bool {
	if n.origin != nil && workbook.Resembles(data) {
		file := n.origin.file(name)
		return file != nil && file.Binary == string(data)
	}
	file := source.DecodeLoosely(name, data, new(source.Report))
	return file != nil && file.Text == n.Sources[name]
}
