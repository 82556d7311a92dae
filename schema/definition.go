package schema

import (
	_ "embed"
	"sync"

	"nclint/schema/internal/shape"
)

//go:embed spec.cue
var specCUE string

const specDefinition = "#Spec"

var specShape = sync.OnceValues(func() (*shape.Schema, error) {
	return shape.Compile(specCUE, specDefinition)
})

// CUE gives the schema of a spec, as CUE source.
func CUE() string { return specCUE }
