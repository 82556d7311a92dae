package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"nclint/cmd/nclint/internal/cuerunner"
	"nclint/internal/wording"
)

// commands is the list of all commands, in the order of --help.
func (a *app) commands() []*cobra.Command {
	return []*cobra.Command{
		a.checkCommand(),
		a.watchCommand(),
		a.lspCommand(),
		a.analyzeCommand(),
		a.explainCommand(),
		a.simulateCommand(),
		a.fixCommand(),
		a.diffCommand(),
		a.reportCommand(),
		a.convertCommand(),
		a.exportCommand(),
		a.initCommand(),
		a.rulesCommand(),
		a.schemaCommand(),
		a.versionCommand(),
	}
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "nclint",
		Short: "Prove that a real-time network is stable and meets its budgets",
		Long: `nclint reads the spec of a real-time network and proves, with network calculus,
that it is stable and that its delays and backlogs stay within their budgets.
Where it cannot, it says why and what to change.

Exit status: 0 clean, 1 findings or an invalid spec, 2 could not run.`,
		Example: `  nclint init                     write a starter spec and config
  nclint check                    check every spec under this folder
  nclint analyze plant.nc.yaml    print every bound
  nclint rules flow-delay         read about a rule`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		// Without Args and RunE, cobra would put its suggestions on several lines.
		Args:                       unknownCommand,
		RunE:                       func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
		SuggestionsMinimumDistance: 2,
		PersistentPreRunE:          func(*cobra.Command, []string) error { return a.prepare() },
	}
	cobra.EnableCommandSorting = false
	root.SetIn(a.stdin)
	root.SetOut(a.console.Out)
	root.SetErr(a.console.Err)
	root.SetVersionTemplate("nclint {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.PersistentFlags().StringVarP(&a.configFile, "config", "c", "", "use the config in `FILE` for every spec, not the nearest above each")
	root.PersistentFlags().DurationVar(&a.cueTimeout, "cue-timeout", cuerunner.DefaultTimeout, "the longest that one CUE spec, config or policy may take")
	root.PersistentFlags().BoolVarP(&a.verbose, "verbose", "v", false, "log each step on standard error")
	root.PersistentFlags().Var(newChoice(&a.logFormat, "text", "json"), "log-format", "the format of logs: text or json")
	completeChoices(root, "log-format", "text", "json")
	root.AddCommand(a.commands()...)
	return root
}

func unknownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if guesses := root.SuggestionsFor(args[0]); len(guesses) > 0 {
		return fmt.Errorf("unknown command %q; %s", args[0], wording.DidYouMean(guesses[0]))
	}
	return usageError(root, fmt.Errorf("unknown command %q", args[0]))
}
