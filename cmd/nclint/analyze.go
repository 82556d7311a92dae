package main

import (
	"errors"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
)

func (a *app) analyzeCommand() *cobra.Command {
	var (
		format     string
		method     checker.Method
		showMeters bool
	)
	cmd := &cobra.Command{
		Use:   "analyze FILE",
		Short: "Print every bound of a spec",
		Long: `Print the verdict on stability, and the bounds of every server, flow and group.
With --meters, or if a flow has policers, also print the rate and the burst that a
meter needs for each flow at each node. FILE may be - for standard input.

Exit status: 0 if bounds are printed, 1 for an invalid spec, 2 could not run.`,
		Example: `  nclint analyze plant.nc.yaml
  nclint analyze --method td --format json plant.nc.yaml
  nclint analyze --format csv plant.nc.yaml > bounds.csv`,
		Args: oneSpec,
		RunE: func(cmd *cobra.Command, args []string) error {
			spec, err := a.load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if showMeters && (len(spec.Network.Nodes) == 0 || format == "csv") {
				return usageError(cmd, errors.New("--meters needs a spec of nodes and links, and --format text or json"))
			}
			solved, err := checker.Solve(cmd.Context(), spec.Network, a.options(spec, method))
			if err != nil {
				return err
			}
			analysis, err := solved.Analysis()
			var meters [][]checker.Meter
			if err == nil && (showMeters || bounds.HasPolicers(spec.Network)) {
				meters, err = solved.Meters()
			}
			if err != nil {
				return err
			}
			a.warnUnmodelled(spec.Network)
			switch format {
			case "json":
				return bounds.WriteJSON(a.console.Out, spec.Network, analysis, meters)
			case "csv":
				return bounds.WriteCSV(a.console.Out, spec.Network, analysis)
			default:
				return bounds.WriteText(a.console.Out, spec.Network, analysis, meters, a.console.Out.Style)
			}
		},
	}
	choiceFlag(cmd, &format, "format", "the format of the bounds", "text", "json", "csv")
	cmd.Flags().BoolVar(&showMeters, "meters", false, "print how to set a policer for each flow at each node")
	methodFlag(cmd, &method)
	a.stdinNameFlag(cmd)
	return cmd
}
