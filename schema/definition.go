package schema

import (
	_ "embed"
	"sync"

	"nclint/schema/internal/formats"
	"nclint/schema/internal/formats/cuedoc"
	"nclint/schema/internal/validate"
)

//go:embed spec.cue
var specCUE string

const (
	specDefinition = "#Spec"
	specImportPath = "nclint.dev/schema"
)

var specSchema = sync.OnceValues(func() (*validate.Schema, error) {
	return validate.Compile(specCUE, specDefinition)
})

// compileSchemaAhead has the schema compiled while a spec is read, as that takes
// as long as reading some hundreds of flows.
func compileSchemaAhead() {
	go specSchema() //nolint:errcheck // It is asked again once there is a tree.
}

var (
	importable = cuedoc.Schemas{specImportPath: specCUE, configImportPath: configCUE}
	readable   = formats.All(importable)
)

// CUE gives the schema of a spec, as CUE source.
func CUE() string { return specCUE }

// JSONSchema gives the schema of a spec as JSON Schema, for completion in
// editors. It accepts every valid spec, and does not find every mistake.
func JSONSchema() ([]byte, error) { return validate.JSONSchema(specCUE, specDefinition) }
