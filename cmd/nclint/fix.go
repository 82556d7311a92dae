package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/atomicfile"
	"nclint/cmd/nclint/internal/fix"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
	"nclint/schema"
)

type fixFlags struct {
	allow  []string
	effort float64
	format string
	write  bool
}

// defaultRemedies need no new hardware, and give up no traffic and no budget.
func defaultRemedies() []checker.Remedy { return checker.Remedies()[:4] }

func (a *app) fixCommand() *cobra.Command {
	var flags fixFlags
	cmd := &cobra.Command{
		Use:   "fix FILE",
		Short: "Find a few changes under which a spec passes",
		Long: `Look for one small set of changes under which the whole spec passes, and print
it as a unified diff. What the changes are, and what is left, goes to standard error.

The remedies, the cheapest first:
  priority  a flow's priority
  route     a flow's route, every tie between routes, and a node that is not declared
  shaper    idle slopes, quanta, slots, gates and policers
  pace      the same data, spread out; the wait counts in its delay
  rate      the next link speed
  buffer    a larger buffer or memory
  traffic   less data
  budget    a higher budget

Exit status: 0 if the changed spec passes, 1 if not, 2 could not run.`,
		Example: `  nclint fix plant.nc.yaml
  nclint fix plant.nc.yaml --write
  nclint fix plant.nc.yaml --allow priority,rate > faster.patch`,
		Args: oneSpec,
		RunE: func(cmd *cobra.Command, args []string) error {
			options, err := flags.options(args[0])
			if err != nil {
				return usageError(cmd, err)
			}
			return a.fix(cmd.Context(), args[0], options, flags)
		},
	}
	cmd.Flags().StringSliceVar(&flags.allow, "allow", words(defaultRemedies()), "the `REMEDIES` to use, parted by commas")
	completeChoices(cmd, "allow", checker.Remedies()...)
	cmd.Flags().BoolVarP(&flags.write, "write", "w", false, "make the changes in the files")
	cmd.Flags().Float64Var(&flags.effort, "effort", 1, "multiply the work that the search may do by `FACTOR`")
	choiceFlag(cmd, &flags.format, "format", "the format of the answer", "text", "json")
	a.stdinNameFlag(cmd)
	return cmd
}

func (f *fixFlags) options(path string) (checker.RepairOptions, error) {
	const mostEffort = 1e6
	options := checker.RepairOptions{Effort: f.effort}
	for _, word := range f.allow {
		remedy := checker.Remedy(strings.TrimSpace(word))
		if !slices.Contains(checker.Remedies(), remedy) {
			return options, fmt.Errorf("unknown remedy %q in --allow; choose among %s", word, oneOf(checker.Remedies()))
		}
		options.Allow = append(options.Allow, remedy)
	}
	switch {
	case len(f.allow) == 0:
		return options, fmt.Errorf("--allow needs a remedy: %s", oneOf(checker.Remedies()))
	case math.IsNaN(f.effort) || f.effort <= 0 || f.effort > mostEffort:
		return options, errors.New("--effort must be above 0 and at most 1000000, as in 5")
	case f.write && path == project.Stdin:
		return options, errors.New("--write needs a file, not standard input")
	default:
		return options, nil
	}
}

func (a *app) fix(ctx context.Context, path string, options checker.RepairOptions, flags fixFlags) error {
	spec, settlement, err := a.loadSettled(ctx, path, options)
	if err != nil {
		return err
	}
	outcome, err := a.repair(ctx, spec, settlement, options)
	if err != nil {
		return err
	}
	var refusal error
	if flags.write && len(outcome.Updates) > 0 {
		refusal = a.writePatch(ctx, spec.File, outcome.Patch)
		outcome.Written = refusal == nil
	}
	switch out := a.console.Out; {
	case flags.format == "json":
		err = printJSON(out, outcome.JSON())
	case out.IsTerminal:
		_, err = fmt.Fprint(out, outcome.Shown(out.Style))
	case outcome.Acts() && !out.IsOwnFile():
		outcome.Escaped = true
		_, err = fmt.Fprint(out, outcome.Shown(out.Style))
	default:
		_, err = fmt.Fprint(out, outcome.Diff)
	}
	if err = errors.Join(refusal, err); err != nil {
		return err
	}
	if flags.format == "text" {
		if outcome.Diff != "" {
			fmt.Fprintln(a.console.Err)
		}
		fmt.Fprint(a.console.Err, outcome.Text(a.console.Err.Style))
	}
	if !outcome.Passes() {
		return exitFindings
	}
	return nil
}

// loadSettled is load, but first declares nodes and settles the ties between routes, if it must and may.
func (a *app) loadSettled(ctx context.Context, path string, options checker.RepairOptions) (*project.Spec, *fix.Settlement, error) {
	a.console.Progress("reading " + path)
	spec, err := a.newProject().Load(ctx, path)
	if err == nil {
		return spec, fix.AsWritten(spec.Network), nil
	}
	invalid, ok := errors.AsType[*schema.InvalidError](err)
	if !ok {
		return nil, nil, err
	}
	if !slices.Contains(options.Allow, fix.RouteRemedy) {
		return nil, nil, a.refuse(invalid)
	}
	settlement, err := fix.Settle(ctx, invalid)
	if left, ok := errors.AsType[*schema.InvalidError](err); ok {
		fmt.Fprint(a.console.Err, "Nothing was changed. With its ties settled, the spec would still have these mistakes:\n\n")
		return nil, nil, a.refuseToFix(left)
	}
	if ctx.Err() != nil {
		return nil, nil, ctx.Err()
	}
	if err != nil {
		fmt.Fprintf(a.console.Err, "The ties must be settled by hand: %s.\n\n", printable.Text(err.Error()))
	}
	if settlement == nil {
		return nil, nil, a.refuseToFix(invalid)
	}
	spec.Network = settlement.Network
	return spec, settlement, nil
}

// refuseToFix is refuse, and says why a fix that it shows was not made.
func (a *app) refuseToFix(invalid *schema.InvalidError) error {
	err := a.refuse(invalid)
	if editor, _ := invalid.Undeclared(); editor != nil {
		fmt.Fprintln(a.console.Err, "\nfix declared no node, as a name may be misspelt or other mistakes would be left; if the name is right, make that edit by hand.")
	}
	return err
}

// repair searches, and then checks the changed text as check would.
func (a *app) repair(ctx context.Context, spec *project.Spec, settlement *fix.Settlement, options checker.RepairOptions) (*fix.Outcome, error) {
	solved, err := checker.Solve(ctx, spec.Network, a.options(spec, ""))
	if err != nil {
		return nil, err
	}
	outcome := &fix.Outcome{Allowed: options.Allow}
	if outcome.Repair, err = solved.Repair(spec.Rules, options); err != nil {
		return nil, err
	}
	changed := *spec
	changed.Network = outcome.Network
	result := (&lint.Linter{Project: a.newProject()}).Check(ctx, &changed, a.console.Progress)
	if result.Err != nil {
		return nil, result.Err
	}
	outcome.After = &lint.Report{Results: []lint.Result{result}}
	outcome.Steps = slices.Concat(settlement.Steps(outcome.Network), outcome.Steps)
	outcome.Patch, err = fix.NewPatch(settlement, outcome.Repair)
	return outcome, err
}

func (a *app) writePatch(ctx context.Context, spec string, patch *fix.Patch) error {
	for _, update := range patch.Updates {
		if update.Path == spec {
			continue
		}
		if other := a.newProject().OtherReader(ctx, spec, update.Path); other != "" {
			return fmt.Errorf("nothing was written: %s reads %s too, and the changes were not verified for it; apply the diff yourself, and check both", other, update.Path)
		}
	}
	if patch.Stale != "" {
		return fmt.Errorf("nothing was written: %s has changed since it was read, or is not a regular file", patch.Stale)
	}
	return atomicfile.Apply(patch.Updates)
}
