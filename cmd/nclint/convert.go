package main

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"nclint/cmd/nclint/internal/atomicfile"
	"nclint/schema"
)

func (a *app) convertCommand() *cobra.Command {
	var (
		output string
		force  bool
	)
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Write a WOPANet or Saihu file, or any spec, as a YAML spec",
		Long: `Write a network as a YAML spec that gives the same bounds. What nclint does not
model is warned about, and kept as comments. FILE may be - for standard input.

Exit status: 0 if the spec is written, 1 for an invalid file, 2 could not run.`,
		Example: `  nclint convert cabin.xml --output cabin.nc.yaml
  nclint convert ring.nc.cue`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			// Loading first holds CUE to its limits, and prints any mistakes.
			spec, err := a.load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			text, err := schema.Convert(cmd.Context(), spec.File, []byte(spec.Network.Sources[spec.File]))
			if err != nil {
				return err
			}
			a.warnUnmodelled(spec.Network)
			switch {
			case output == "":
				_, err = a.console.Out.Write(text)
			case force:
				err = writeOutput(output, text, append(spec.Inputs, args[0])...)
			default:
				if err = atomicfile.Create(output, text); errors.Is(err, fs.ErrExist) {
					err = fmt.Errorf("cannot write %s: it is there already; give --force to replace it", output)
				}
			}
			return err
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the spec to `FILE`, not to standard output")
	cmd.Flags().BoolVar(&force, "force", false, "replace the output file if it exists")
	a.stdinNameFlag(cmd)
	return cmd
}
