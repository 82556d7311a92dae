// Package formats lists the formats that nclint reads, and picks the one of a file.
package formats

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"nclint/schema/internal/document"
	"nclint/schema/internal/formats/cuedoc"
	"nclint/schema/internal/formats/jsondoc"
	"nclint/schema/internal/formats/saihu"
	"nclint/schema/internal/formats/thales"
	"nclint/schema/internal/formats/wopanet"
	"nclint/schema/internal/formats/yamldoc"
	"nclint/schema/internal/source"
)

// A List holds formats in the order in which they are tried.
type List []document.Format

// All lists every format. CUE files can import the schemas.
func All(schemas cuedoc.Schemas) List {
	return List{
		wopanet.Format,
		saihu.Format,
		loneJSON,
		schemas.Format(),
		jsondoc.Format,
		unlessSpec(thales.Format),
		unlessSpec(loneTable),
		yamldoc.Format,
	}
}

var specKey = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)(^|[{,])\s*["']?(flows|nodes|servers)["']?\s*:`) })

// unlessSpec keeps a format of plain text from claiming a spec that quotes such text.
func unlessSpec(format document.Format) document.Format {
	resembles := format.Resembles
	format.Resembles = func(text string) bool { return resembles(text) && !specKey().MatchString(text) }
	return format
}

// Native leaves out the formats of other tools.
func (l List) Native() List {
	return slices.DeleteFunc(slices.Clone(l), func(format document.Format) bool { return format.Foreign })
}

// ByName gives the format that a file's extension stands for, if there is one.
func (l List) ByName(name string) (format document.Format, ok bool) {
	extension := strings.ToLower(filepath.Ext(name))
	for _, format := range l {
		if slices.Contains(format.Extensions, extension) {
			return format, true
		}
	}
	return format, false
}

// Of gives the format of a file, by its extension or else by its text.
func (l List) Of(file *source.File) document.Format {
	if format, ok := l.ByName(file.Name); ok {
		return format
	}
	text := strings.TrimSpace(file.Text)
	return l[slices.IndexFunc(l, func(format document.Format) bool { return format.Resembles != nil && format.Resembles(text) })]
}

// Read gives nil, and reports why, if data holds no tree to check.
func (l List) Read(name string, data []byte, report *source.Report) *document.Document {
	file := source.Decode(name, data, report)
	if file == nil {
		return nil
	}
	defer reportPanic(file, report)
	doc := l.Of(file).Read(file, report)
	for _, dialect := range l {
		if doc != nil && doc.Syntax == document.JSON && dialect.Holds != nil && dialect.Holds(doc.Root) {
			return dialect.Import(doc.Root, report)
		}
	}
	return doc
}

// reportPanic keeps one strange file that breaks a parser from ending a run over many.
func reportPanic(file *source.File, report *source.Report) {
	if cause := recover(); cause != nil {
		report.Add(file.Line(1), fmt.Sprintf("the file could not be parsed: %v", cause),
			"this is a defect in nclint; please report it with the file")
	}
}
