package schema

import (
	"context"

	"nclint/internal/handover"
	"nclint/schema/internal/document"
	"nclint/schema/internal/formats/cuedoc"
	"nclint/schema/internal/source"
)

// readTree reads a spec's own file, or plays its part in a handover. It gives
// neither a tree nor an error if the report says why there is none.
func readTree(ctx context.Context, name string, data []byte, report *source.Report) (*document.Document, error) {
	if give := handover.From[handover.Giver](ctx); give != nil {
		doc := readable.Read(name, data, report)
		if report.Failed() {
			return doc, nil
		}
		tree, err := cuedoc.Pack(doc, report.Files)
		if err != nil {
			return nil, err
		}
		give(tree)
		return nil, handover.ErrGiven
	}
	// Compiling the schema takes as long as reading some hundreds of flows.
	go specSchema() //nolint:errcheck // It is asked again once there is a tree.
	take := handover.From[handover.Taker](ctx)
	if take == nil {
		return readable.Read(name, data, report), nil
	}
	tree, err := take()
	if err != nil {
		return nil, err
	}
	return importable.Unpack(tree, report)
}
