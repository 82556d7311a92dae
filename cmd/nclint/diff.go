package main

import (
	"context"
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
	"nclint/cmd/nclint/internal/diff/base"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/project"
	"nclint/cmd/nclint/internal/terminal"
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

type diffFlags struct {
	format, base string
	method       checker.Method
	allowed      percentage
}

func (a *app) diffCommand() *cobra.Command {
	var flags diffFlags
	cmd := &cobra.Command{
		Use:   "diff {OLD NEW | --base REV [PATH...]}",
		Short: "Show what a change did to the bounds, budgets and ignores",
		Long: `List the inputs that changed, such as a priority or a rate; then the verdicts,
budgets, buffers and ignores; and last the bounds that moved, the largest rise first.

With --base, compare the specs that check would find with what git holds at a
revision. Each side has its own tables, imports and config, and changes to the
config's rules and policies are listed too.

Otherwise compare two files, both with the method of NEW. Either may be - for
standard input.

Exit status: 0, or 1 for an invalid spec or a rise past --fail-on-increase,
2 could not run.`,
		Example: `  nclint diff --base HEAD
  nclint diff --base origin/main networks/ --format markdown
  nclint diff old.nc.yaml plant.nc.yaml --fail-on-increase 10%`,
		Args: func(cmd *cobra.Command, paths []string) error {
			switch {
			case !cmd.Flags().Changed("base"):
				return arguments(2, 2)(cmd, paths)
			case slices.Contains(paths, project.Stdin) || a.stdinName != "":
				return usageError(cmd, errors.New("--base compares files, and reads no standard input"))
			default:
				return nil
			}
		},
		RunE: func(cmd *cobra.Command, paths []string) error {
			if cmd.Flags().Changed("base") {
				return a.diffBase(cmd.Context(), paths, flags)
			}
			if paths[0] == project.Stdin && paths[1] == project.Stdin {
				return usageError(cmd, errors.New("only one of OLD and NEW can be standard input"))
			}
			return a.diffFiles(cmd.Context(), paths, flags)
		},
	}
	cmd.Flags().StringVar(&flags.base, "base", "", "compare with what git holds at `REV`, such as main")
	choiceFlag(cmd, &flags.format, "format", "the format of the comparison", "text", "json", "markdown")
	cmd.Flags().Var(&flags.allowed, "fail-on-increase", "exit with 1 if a bound rises by more than this, or the verdict gets worse")
	methodFlag(cmd, &flags.method)
	a.stdinNameFlag(cmd)
	return cmd
}

func (a *app) diffBase(ctx context.Context, paths []string, flags diffFlags) error {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	review, err := base.Compare(ctx, flags.base, paths, base.Options{
		Project: a.newProject(), Method: flags.method, Allowed: flags.allowed.fraction, Progress: a.console.Progress,
		Invalid: func(invalid *schema.InvalidError) { a.printFailures(lint.Failures(invalid)) },
	})
	if err != nil {
		return err
	}
	return printComparison(a.console, review, flags.format)
}

func (a *app) diffFiles(ctx context.Context, paths []string, flags diffFlags) (err error) {
	var specs [2]*project.Spec
	var sides [2]diff.Side
	for k, path := range paths {
		if specs[k], err = a.load(ctx, path); err != nil {
			return err
		}
		a.warnUnmodelled(specs[k].Network)
	}
	if err := a.checkSharedFiles(specs[0].Network, specs[1].Network, slices.Contains(paths, project.Stdin)); err != nil {
		return err
	}
	for k, spec := range specs {
		sides[k].Network = spec.Network
		if sides[k].Analysis, err = checker.Analyze(ctx, spec.Network, a.options(specs[1], flags.method)); err != nil {
			return err
		}
	}
	return printComparison(a.console, diff.New(sides[0], sides[1], flags.allowed.fraction), flags.format)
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
			return fmt.Errorf("%s; to compare with a revision, use nclint diff --base REV", shared)
		}
		a.log.Warn().Msg(shared)
	}
	return nil
}

// A comparison is of two files, or of many with a revision.
type comparison[Document any] interface {
	Text(terminal.Style) string
	Markdown() string
	JSON() Document
	Fails() bool
}

func printComparison[Document any](console *terminal.Console, changes comparison[Document], format string) (err error) {
	switch format {
	case "json":
		err = printJSON(console.Out, changes.JSON())
	case "markdown":
		_, err = fmt.Fprint(console.Out, changes.Markdown())
	default:
		_, err = fmt.Fprint(console.Out, changes.Text(console.Out.Style))
	}
	if err == nil && changes.Fails() {
		return exitFindings
	}
	return err
}
