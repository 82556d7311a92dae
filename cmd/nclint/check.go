package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/findings"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
)

type checkFlags struct {
	format, output, failOn string
	formatGiven, changed   bool
	baseline               baselineFlags
}

var failOnSeverities = map[string]checker.Severity{"error": checker.Error, "warning": checker.Warning, "info": checker.Info}

func (a *app) checkCommand() *cobra.Command {
	var flags checkFlags
	cmd := &cobra.Command{
		Use:   "check [PATH...]",
		Short: "Check specs against the rules",
		Long: `Check files and folders; the default is this folder, and - is standard input.
In a folder, the specs are *.nc.yaml, *.nc.yml, *.nc.json, *.nc.cue and what the
config includes. A config or a policy stands for the specs that it governs.

Exit status: 0 clean, 1 findings at or above --fail-on, 2 could not run.`,
		Example: `  nclint check
  nclint check --fail-on warning networks/ plant.nc.yaml
  nclint check --format sarif --output nclint.sarif
  git show HEAD:plant.nc.yaml | nclint check --stdin-filename plant.nc.yaml -`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			flags.formatGiven = cmd.Flags().Changed("format")
			return a.check(cmd.Context(), paths, flags)
		},
	}
	choiceFlag(cmd, &flags.format, "format", "the format of the report", findings.Formats()...)
	choiceFlag(cmd, &flags.failOn, "fail-on", "the least severity that gives exit status 1", "error", "warning", "info")
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "write the report to `FILE`, and text to standard output")
	cmd.Flags().BoolVar(&flags.changed, "changed", false, "take the paths for changed files of any kind, add what git is about to delete, and check the specs that they affect")
	a.stdinNameFlag(cmd)
	flags.baseline.addTo(cmd)
	return cmd
}

func (a *app) check(ctx context.Context, paths []string, flags checkFlags) error {
	if err := refuseSpecName(flags.output); err != nil {
		return err
	}
	if len(paths) == 0 && !flags.changed {
		paths = []string{"."}
	}
	linter := &lint.Linter{Project: a.newProject(), Progress: a.console.Progress}
	var selection project.Selection
	if flags.changed {
		selection = a.findChanged(ctx, linter.Project, paths)
	} else {
		selection = linter.Project.Find(ctx, paths)
	}
	report, err := a.runWithBaseline(ctx, linter, selection, flags.baseline)
	if err != nil {
		return err
	}
	err = a.publish(report, flags)
	a.printFailures(report.Failures)
	switch {
	case err != nil:
		return err
	case len(report.Failures) > 0:
		return exitCannotRun
	case report.Reaches(failOnSeverities[flags.failOn]):
		return exitFindings
	default:
		return nil
	}
}

// publish sends a report where the flags say.
func (a *app) publish(report *lint.Report, flags checkFlags) error {
	options := findings.Options{Version: version(), FailOn: failOnSeverities[flags.failOn]}
	if flags.output == "" {
		options.Style = a.console.Out.Style
	}
	rendered, err := findings.Render(flags.format, report, options)
	if err != nil {
		return err
	}
	if leftOut := findings.LeftOut(flags.format, report); leftOut != "" {
		a.log.Warn().Msg(leftOut)
	}
	if flags.output == "" {
		_, err = a.console.Out.Write(rendered)
		return err
	}
	fmt.Fprint(a.console.Out, findings.Text(report, a.console.Out.Style))
	inputs := []string{flags.baseline.path}
	for _, result := range report.Results {
		inputs = append(inputs, result.Inputs...)
	}
	if err := writeOutput(flags.output, rendered, inputs...); err != nil {
		return err
	}
	if hint := formatHint(flags.output); hint != "" && !flags.formatGiven {
		a.log.Warn().Msgf("%s gets text, since a name does not choose the format; %s", printable.Text(flags.output), hint)
	}
	return nil
}

// formatHint says how to get what the name of a file suggests, if that is not text.
func formatHint(output string) string {
	name := strings.ToLower(output)
	switch extension := filepath.Ext(name); {
	case extension == ".sarif" || strings.HasSuffix(name, ".sarif.json"):
		return "add --format sarif"
	case extension == ".json":
		return "add --format json or --format gitlab"
	case extension == ".xml" || extension == ".junit":
		return "add --format junit"
	case extension == ".html" || extension == ".htm":
		return "no --format gives a page, but nclint report does"
	default:
		return ""
	}
}
