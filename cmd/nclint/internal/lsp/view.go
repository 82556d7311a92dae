package lsp

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"nclint/cmd/nclint/internal/lsp/fields"
	"nclint/cmd/nclint/internal/lsp/outline"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
)

// A view is what a request sees: one version of a document, and the runs that concern it.
type view struct {
	*document
	client clientCapabilities
	open   documents
	// own is the run of the document itself.
	own *run
	// runs are those of the specs that it is, or is part of. valid is the last
	// run of the first of them that had a network, or nil.
	runs  []*run
	valid *run
}

// viewOf gives nil for a document that is not open.
func (s *server) viewOf(uri string) *view {
	doc := s.documentAt(uri)
	if doc == nil {
		return nil
	}
	own := s.jobs[doc.key]
	v := &view{document: doc, client: s.client, open: s.documents, own: own.run}
	for _, key := range slices.Sorted(maps.Keys(s.jobs)) {
		if j := s.jobs[key]; j.wantedBy[doc.key] && (j != own || j.role == project.SpecFile) {
			v.runs, v.valid = append(v.runs, j.run), cmp.Or(v.valid, j.valid)
		}
	}
	return v
}

// schema gives that of the document, and the spec whose names it may use.
// Both are nil for a document that is none of nclint's.
func (v *view) schema(ctx context.Context) (root *fields.Type, spec *document, err error) {
	// A name that tells spares the wait for a run, which CUE can make long.
	role := project.RoleByName(v.path)
	if role == project.Other {
		if err := v.own.await(ctx, v.own.loaded); err != nil {
			return nil, nil, err
		}
		role = v.own.role
	}
	switch {
	case role == project.SpecFile || role == project.ExcludedSpec:
		return fields.Spec(), v.document, nil
	case role == project.ConfigFile:
		return fields.Config(), nil, nil
	case len(v.runs) > 0 && outline.SyntaxOf(v.path) == outline.Table:
		r := v.runs[0]
		if err := r.await(ctx, r.loaded); err != nil {
			return nil, nil, err
		}
		return fields.Spec(), r.fileOf(r.path), nil
	default:
		return nil, nil, nil
	}
}

// columnsIn gives what a spec says of the document's headings, if that is one of its tables.
func (v *view) columnsIn(spec *document) outline.Columns {
	if spec == nil || outline.SyntaxOf(v.path) != outline.Table {
		return nil
	}
	return spec.words().Columns(func(file string) bool { return files.Key(spec.beside(file)) == v.key })
}

// wordAt reads a table under the headings that its spec maps.
func (v *view) wordAt(spec *document, at position) (word outline.Word, ok bool) {
	columns := v.columnsIn(spec)
	if len(columns) == 0 {
		return v.words().At(v.offset(at))
	}
	return outline.Scan(outline.Table, v.content, columns).At(v.offset(at))
}
