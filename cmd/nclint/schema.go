package main

import (
	"github.com/spf13/cobra"

	"nclint/schema"
)

func (a *app) schemaCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use:   "schema [spec|config]",
		Short: "Print the schema of a spec or a config",
		Long:  "Print the schema of a spec or a config, as CUE or, for editors, as JSON Schema.",
		Example: `  nclint schema
  nclint schema --format jsonschema > nclint.schema.json
  nclint schema config`,
		ValidArgs: []string{"spec", "config"},
		Args:      cobra.MatchAll(arguments(0, 1), cobra.OnlyValidArgs),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			asCUE, asJSONSchema := schema.CUE, schema.JSONSchema
			if len(args) == 1 && args[0] == "config" {
				asCUE, asJSONSchema = schema.ConfigCUE, schema.ConfigJSONSchema
			}
			text := []byte(asCUE())
			if format == "jsonschema" {
				if text, err = asJSONSchema(); err != nil {
					return err
				}
			}
			_, err = a.console.Out.Write(text)
			return err
		},
	}
	choiceFlag(cmd, &format, "format", "the language of the schema", "cue", "jsonschema")
	return cmd
}
