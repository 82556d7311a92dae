package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"nclint/cmd/nclint/internal/baseline"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
)

type baselineFlags struct {
	path  string
	write bool
}

func (f *baselineFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "baseline", "", "accept the findings in `FILE` until they get worse")
	cmd.Flags().BoolVar(&f.write, "write-baseline", false, "record the present findings in the file of --baseline")
}

// runWithBaseline is linter.Run, under the baseline if one is given.
func (a *app) runWithBaseline(ctx context.Context, linter *lint.Linter, selection project.Selection, flags baselineFlags) (*lint.Report, error) {
	if flags.path == "" {
		if flags.write {
			return nil, errors.New("--write-baseline needs --baseline FILE")
		}
		return linter.Run(ctx, selection)
	}
	known, err := baseline.Open(flags.path, flags.write)
	if err != nil {
		return nil, err
	}
	linter.Silence = known.Accepts
	report, err := linter.Run(ctx, selection)
	if err != nil {
		return nil, err
	}
	known.Annotate(report)
	if !flags.write {
		return report, nil
	}
	if len(report.Failures) > 0 {
		report.Failures = append(report.Failures, lint.Failures(fmt.Errorf("%s was not written, since the check is incomplete", flags.path))...)
		return report, nil
	}
	data, err := known.Encode(report)
	if err == nil {
		err = writeOutput(flags.path, data)
	}
	if err == nil {
		fmt.Fprintf(a.console.Err, "Wrote %s.\n", printable.Text(flags.path))
	}
	return report, err
}
