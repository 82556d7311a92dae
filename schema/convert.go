package schema

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"nclint/schema/internal/assembly"
	"nclint/schema/internal/formats"
	"nclint/schema/internal/source"
	"nclint/schema/internal/yamlout"
)

// Convert writes whatever Parse reads as a YAML spec that gives the same
// bounds. What is unmodelled is kept as comments, and comments that silence a
// rule become ignore fields. It fails as Parse does.
func Convert(ctx context.Context, name string, data []byte) ([]byte, error) {
	return loader{}.Convert(ctx, name, data)
}

// Convert is the function Convert, with the loader's files.
func (l loader) Convert(ctx context.Context, name string, data []byte) ([]byte, error) {
	report := l.newReport()
	doc, err := readTree(ctx, name, data, report)
	if err != nil {
		return nil, err
	}
	spec, err := assemble(ctx, name, doc, report)
	if err != nil {
		return nil, err
	}
	built, err := resolve(ctx, spec, report)
	if err != nil {
		return nil, err
	}
	return yamlout.Write(yamlout.WithMeters(built), yamlout.IgnoresOf(built))
}

// Join writes the files of one data set of DTU or tsnkit, given in any order, as
// a YAML spec. The warnings say what it assumes and what it leaves out, as do
// the spec's first comments. It fails as Load does.
func Join(ctx context.Context, paths ...string) (spec []byte, warnings []Problem, err error) {
	return loader{}.Join(ctx, paths...)
}

// Join is the function Join, with the loader's files.
func (l loader) Join(ctx context.Context, paths ...string) (spec []byte, warnings []Problem, err error) {
	if len(paths) == 0 {
		return nil, nil, errors.New("there are no files to join")
	}
	report := l.newReport()
	for _, path := range paths {
		data, err := report.Read(path)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, nil, err
		}
		source.Decode(path, data, report)
	}
	if report.Failed() {
		return nil, nil, invalid(report)
	}
	doc, assumed := formats.Join(report.Files, report)
	if doc == nil {
		return nil, nil, invalid(report)
	}
	definition, err := specSchema()
	if err != nil {
		return nil, nil, err
	}
	// What the spec would be refused for is told at its place in the files.
	if _, err := resolve(ctx, &assembly.Spec{Doc: doc, Definition: definition}, report); err != nil {
		return nil, nil, err
	}
	spec, err = yamlout.WriteJoined(doc, report.Files, assumed)
	warnings = problemsOf(slices.Concat(assumed, doc.Unmodelled))
	for i := range assumed {
		warnings[i].Message = "assumed: " + warnings[i].Message
	}
	return spec, warnings, err
}
