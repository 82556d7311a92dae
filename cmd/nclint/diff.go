package main

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/diff"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/wording"
	"nclint/schema"
)

// A percentage is the value of a flag such as 10%, as a fraction.
type percentage struct {
	fraction *float64
}

func (p *percentage) Type() string { return "percentage" }

func (p *percentage) String() string {
	if p.fraction == nil {
		return ""
	}
	return fmt.Sprintf("%g%%", *p.fraction*100)
}

func (p *percentage) Set(text string) error {
	number, marked := strings.CutSuffix(text, "%")
	percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	// Without its sign, 0.5 could be half or half a percent.
	if err != nil || !(percent >= 0) || math.IsInf(percent, 1) || !marked && percent != 0 {
		return errors.New("give a percentage, such as 10%")
	}
	p.fraction = new(percent / 100)
	return nil
}

func (a *app) diffCommand() *cobra.Command {
	var (
		format  string
		method  checker.Method
		allowed percentage
	)
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Show what a change did to the bounds, budgets and ignores",
		Long: `Compare two specs, and list the verdicts, budgets, buffers and ignores that
changed, and the bounds that moved, the largest rise first. Both are analysed
with the method of NEW. Either may be - for standard input.

Exit status: 0, or 1 for an invalid spec or a rise past --fail-on-increase,
2 could not run.`,
		Example: `  nclint diff old.nc.yaml plant.nc.yaml
  git show main:plant.nc.yaml | nclint diff - plant.nc.yaml --format markdown
  nclint diff old.nc.yaml plant.nc.yaml --fail-on-increase 10%`,
		Args: arguments(2, 2),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if paths[0] == project.Stdin && paths[1] == project.Stdin {
				return usageError(cmd, errors.New("only one of OLD and NEW can be standard input"))
			}
			var specs [2]*project.Spec
			var sides [2]diff.Side
			var err error
			for k, path := range paths {
				if specs[k], err = a.load(cmd.Context(), path); err != nil {
					return err
				}
				a.warnUnmodelled(specs[k].Network)
			}
			if err := a.checkSharedFiles(specs[0].Network, specs[1].Network, slices.Contains(paths, project.Stdin)); err != nil {
				return err
			}
			for k, spec := range specs {
				sides[k].Network = spec.Network
				if sides[k].Analysis, err = checker.Analyze(cmd.Context(), spec.Network, a.options(specs[1], method)); err != nil {
					return err
				}
			}
			return a.printDiff(diff.New(sides[0], sides[1], allowed.fraction), format)
		},
	}
	choiceFlag(cmd, &format, "format", "the format of the comparison", "text", "json", "markdown")
	cmd.Flags().Var(&allowed, "fail-on-increase", "exit with 1 if a bound rises by more than this, or the verdict gets worse")
	methodFlag(cmd, &method)
	a.stdinNameFlag(cmd)
	return cmd
}

// checkSharedFiles speaks up if both specs read one table or config, as a change
// to it cannot show. A spec from standard input is an old revision as a rule,
// and would pass for what it was not.
func (a *app) checkSharedFiles(before, after *schema.Network, piped bool) error {
	absolute := func(network *schema.Network) (paths []string) {
		for _, name := range slices.Sorted(maps.Keys(network.Sources)) {
			if path, err := filepath.Abs(name); err == nil && name != network.Span.File && filepath.Ext(name) != ".cue" {
				paths = append(paths, path)
			}
		}
		return paths
	}
	old := absolute(before)
	for _, path := range absolute(after) {
		if !slices.Contains(old, path) {
			continue
		}
		shared := fmt.Sprintf("both specs read the same %s, so a change to it cannot show", wording.Quote(filepath.Base(path)))
		if piped {
			return fmt.Errorf("%s; compare two checkouts, as after git worktree add ../base main", shared)
		}
		a.log.Warn().Msg(shared)
	}
	return nil
}

func (a *app) printDiff(changes *diff.Diff, format string) (err error) {
	switch format {
	case "json":
		err = printJSON(a.console.Out, changes.JSON())
	case "markdown":
		_, err = fmt.Fprint(a.console.Out, changes.Markdown())
	default:
		_, err = fmt.Fprint(a.console.Out, changes.Text(a.console.Out.Style))
	}
	if err == nil && changes.Fails() {
		return exitFindings
	}
	return err
}
