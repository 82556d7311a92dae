package validate

import (
	"bytes"
	"encoding/json"
	"fmt"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/cuecontext"
	"cuelang.org/go/encoding/jsonschema"
)

// JSONSchema translates the definition, such as "#Spec", of a CUE file.
func JSONSchema(text, definition string) ([]byte, error) {
	context := cuecontext.New()
	generated, err := jsonschema.Generate(context.CompileString(text).LookupPath(cue.ParsePath(definition)), nil)
	if err != nil {
		return nil, fmt.Errorf("generating the JSON Schema: %w", err)
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(context.BuildExpr(generated)); err != nil {
		return nil, fmt.Errorf("writing the JSON Schema: %w", err)
	}
	return out.Bytes(), nil
}
