package schema

import (
	"context"

	"nclint/internal/files"
	"nclint/schema/internal/formats/cuedoc"
	"nclint/schema/internal/source"
)

// From is for nclint's own commands, which also read an editor's unsaved text,
// and evaluate CUE in another process. Other programs have no use for it: they
// call Load, Parse, LoadConfig and LoadPolicy.
func From(from files.Source) loader { //nolint:revive // Its methods are no part of the public face.
	return loader{from}
}

// A loader reads specs, configs and policies from one source of files. The zero
// loader reads the disk.
type loader struct{ files files.Source }

func (l loader) newReport() *source.Report { return &source.Report{From: l.files} }

// Parse is the function Parse, with the loader's files.
func (l loader) Parse(ctx context.Context, name string, data []byte) (*Network, error) {
	return parseInto(ctx, name, data, l.newReport())
}

// Evaluate is the half of Parse that runs CUE, for a file of which IsProgram
// holds. It gives a tree for ParseEvaluated, or fails as Parse does if the CUE
// has a mistake.
func (l loader) Evaluate(ctx context.Context, name string, data []byte) (tree []byte, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	report := l.newReport()
	doc := readable.Read(name, data, report)
	if report.Failed() {
		// The rest of the work finds the other mistakes.
		_, err := parseTree(ctx, name, doc, report)
		return nil, err
	}
	return cuedoc.Pack(doc, report.Files)
}

// ParseEvaluated is the other half of Parse. It runs no CUE of the spec, and
// calls evaluate for the tree that Evaluate gives.
func (l loader) ParseEvaluated(ctx context.Context, name string, evaluate func() (tree []byte, err error)) (*Network, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	compileSchemaAhead()
	tree, err := evaluate()
	if err != nil {
		return nil, err
	}
	report := l.newReport()
	doc, err := importable.Unpack(tree, report)
	if err != nil {
		return nil, err
	}
	return parseTree(ctx, name, doc, report)
}
