package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/simulation"
	"nclint/schema"
)

type simulateFlags struct {
	// flow is nil for all flows.
	flow   *string
	search checker.Search
	format string
}

func (a *app) simulateCommand() *cobra.Command {
	var (
		flags  simulateFlags
		flow   string
		method checker.Method
	)
	cmd := &cobra.Command{
		Use:   "simulate FILE",
		Short: "Search for the worst delays that really happen",
		Long: `Play the network frame by frame, search for each flow's worst delay, and print it
beside the bound and the budget. With --flow, also print the schedule of frames
that brings it about. What is reached can really happen; what is not may happen
all the same. FILE may be - for standard input.

Exit status: 0 if delays are printed, 1 for an invalid spec, 2 could not run or
a delay exceeds its own bound, which is a bug in nclint.`,
		Example: `  nclint simulate plant.nc.yaml
  nclint simulate plant.nc.yaml --flow camera
  nclint simulate plant.nc.yaml --flow camera --effort 10 --seed 7 --format json`,
		Args: oneSpec,
		RunE: func(cmd *cobra.Command, args []string) error {
			if effort := flags.search.Effort; !(effort > 0 && effort <= 1e6) {
				return usageError(cmd, errors.New("--effort must be above zero and at most 1000000, as in 0.1 or 10"))
			}
			if cmd.Flags().Changed("flow") {
				flags.flow = &flow
			}
			spec, err := a.load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			a.warnUnmodelled(spec.Network)
			solved, err := checker.Solve(cmd.Context(), spec.Network, a.options(spec, method))
			if err != nil {
				return err
			}
			return a.simulate(spec.Network, solved, flags)
		},
	}
	cmd.Flags().StringVar(&flow, "flow", "", "search longer for the flow `NAME` alone, and print its schedule")
	cmd.Flags().Uint64Var(&flags.search.Seed, "seed", 0, "start the search from the number `N`")
	cmd.Flags().Float64Var(&flags.search.Effort, "effort", 1, "search `FACTOR` times as long")
	choiceFlag(cmd, &flags.format, "format", "the format of the answer", "text", "json")
	methodFlag(cmd, &method)
	a.stdinNameFlag(cmd)
	return cmd
}

func (a *app) simulate(network *schema.Network, solved *checker.Solved, flags simulateFlags) error {
	delays, err := simulation.NewDelays(network, solved, flags.flow, flags.search)
	if err != nil {
		return err
	}
	a.warn(delays.Warnings())
	if flags.format == "json" {
		err = printJSON(a.console.Out, delays.JSON())
	} else {
		_, err = fmt.Fprint(a.console.Out, delays.Text(a.console.Out.Style))
	}
	return errors.Join(err, simulation.Bug(delays.Cases...))
}
