package schema

import (
	_ "embed"
	"sync"

	"nclint/schema/internal/cuedoc"
	"nclint/schema/internal/shape"
)

//go:embed spec.cue
var specCUE string

const (
	specDefinition = "#Spec"
	specImportPath = "nclint.dev/schema"
)

var specShape = sync.OnceValues(func() (*shape.Schema, error) {
	return shape.Compile(specCUE, specDefinition)
})

var (
	importable = cuedoc.Schemas{specImportPath: specCUE, configImportPath: configCUE}
	readCUE    = importable.Read
)

// CUE gives the schema of a spec, as CUE source.
func CUE() string { return specCUE }

// JSONSchema gives the schema of a spec as JSON Schema, for completion in
// editors. It accepts every valid spec, and does not find every mistake.
func JSONSchema() ([]byte, error) { return shape.JSONSchema(specCUE, specDefinition) }
