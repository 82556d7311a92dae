package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"nclint/cmd/nclint/internal/atomicfile"
	"nclint/cmd/nclint/internal/findings"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
	"nclint/rules"
	"nclint/schema"
)

func (a *app) convertCommand() *cobra.Command {
	var (
		output string
		force  bool
	)
	cmd := &cobra.Command{
		Use:   "convert FILE...",
		Short: "Write another tool's files, or any spec, as a YAML spec",
		Long: `Write a network as a YAML spec that gives the same bounds. One FILE is a spec, a
WOPANet or Saihu file, or Thales' stream list; it may be - for standard input.
Several are the files of one data set of DTU or tsnkit, in any order.

What nclint assumes or does not model is warned about, and kept as comments.

Exit status: 0 if the spec is written, 1 for an invalid file, 2 could not run.`,
		Example: `  nclint convert cabin.xml --output cabin.nc.yaml
  nclint convert topology.json streams.json routes.json --output plant.nc.yaml
  nclint convert ring.nc.cue`,
		Args: arguments(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, inputs, err := a.convert(cmd.Context(), args)
			if err != nil {
				return err
			}
			switch {
			case output == "":
				_, err = a.console.Out.Write(text)
			case force:
				err = writeOutput(output, text, append(inputs, args...)...)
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

// convert also gives the files that it read besides those named.
func (a *app) convert(ctx context.Context, paths []string) (text []byte, inputs []string, err error) {
	if len(paths) > 1 {
		text, err = a.join(ctx, paths)
		return text, nil, err
	}
	// Loading first holds CUE to its limits, and prints any mistakes.
	spec, err := a.load(ctx, paths[0])
	if err != nil {
		return nil, nil, err
	}
	from := a.newProject().FilesFor(spec.File)
	data := []byte(spec.Network.Sources[spec.File])
	if len(data) == 0 {
		// The network keeps no text of a file that may not be quoted.
		data, err = from.Read(spec.File)
		if err != nil {
			return nil, nil, project.Unreadable(spec.File, err)
		}
	}
	text, err = schema.From(from).Convert(ctx, spec.File, data)
	if err == nil {
		a.warnUnmodelled(spec.Network)
	}
	return text, spec.Inputs, err
}

func (a *app) join(ctx context.Context, paths []string) ([]byte, error) {
	if slices.Contains(paths, project.Stdin) {
		return nil, errors.New("cannot join standard input with other files; save it as a file")
	}
	text, warnings, err := schema.From(a.newProject().FilesFor(paths...)).Join(ctx, paths...)
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		printer := findings.NewPrinter(invalid.Sources, a.console.Err.Style)
		for _, finding := range rules.Invalid(invalid) {
			fmt.Fprint(a.console.Err, printer.Finding(&finding))
		}
		return nil, exitFindings
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, project.Unreadable(failure.Path, err)
	}
	for _, warning := range warnings {
		a.log.Warn().Msg(printable.Text(warning.Span.String() + ": " + warning.Message))
	}
	return text, err
}
