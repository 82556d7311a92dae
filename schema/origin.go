package schema

import (
	"cmp"
	"context"

	"nclint/internal/files"
	"nclint/schema/internal/assembly"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// largestKept is the most text, in bytes, whose tree a network keeps. A larger
// tree costs more to hold than to read again, unless it takes evaluating CUE.
const largestKept = 1 << 20

// An origin is the text that a network was made of.
type origin struct {
	// files starts with the spec's own.
	files []*source.File
	// spec is nil where it is not kept.
	spec *assembly.Spec
	// roots tell which of the files are outside.
	roots []string
}

func originOf(report *source.Report, spec *assembly.Spec) *origin {
	size := 0
	for _, file := range report.Files {
		size += len(file.Text)
	}
	if size > largestKept && spec.Doc.Syntax != document.CUE {
		spec = nil
	}
	return &origin{report.Files, spec, report.From.Roots}
}

// report reads the files as they were, whatever has been saved since.
func (o *origin) report() *source.Report {
	held := make(map[string]string, len(o.files))
	for _, file := range o.files {
		held[file.Name] = cmp.Or(file.Binary, file.Text)
	}
	return &source.Report{Held: held, From: files.Source{Roots: o.roots}}
}

// withSpec gives an origin that has its spec, and reads that again if need be.
func (o *origin) withSpec() (*origin, error) {
	if o.spec != nil {
		return o, nil
	}
	ctx := context.Background()
	name := o.files[0].Name
	report := o.report()
	doc, err := readTree(ctx, name, nil, report)
	if err != nil {
		return nil, err
	}
	spec, err := assemble(ctx, name, doc, report)
	if err != nil {
		return nil, err
	}
	return &origin{report.Files, spec, o.roots}, nil
}

// file is nil for one that the spec does not read.
func (o *origin) file(name string) *source.File {
	for _, file := range o.files {
		if file.Name == name {
			return file
		}
	}
	return nil
}
