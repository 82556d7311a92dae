package main

import (
	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/report"
)

func (a *app) reportCommand() *cobra.Command {
	var (
		output string
		method checker.Method
	)
	cmd := &cobra.Command{
		Use:   "report FILE",
		Short: "Write one HTML page about a spec",
		Long: `Write one page with the verdict, the findings, a drawing of the network, every
bound against its budget, and each flow's blame, worst run and bound against load.
The page loads nothing from a network. FILE may be - for standard input.

Exit status: 0 if the page is written, 1 for an invalid spec, 2 could not run.`,
		Example: `  nclint report plant.nc.yaml --output report.html`,
		Args:    oneSpec,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := refuseSpecName(output); err != nil {
				return err
			}
			spec, err := a.load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			a.warnUnmodelled(spec.Network)
			page, err := report.Render(cmd.Context(), spec, a.options(spec, method), version())
			if err != nil {
				return err
			}
			if output == "" {
				_, err = a.console.Out.Write(page)
				return err
			}
			return writeOutput(output, page, append(spec.Inputs, args[0])...)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the page to `FILE`, not to standard output")
	methodFlag(cmd, &method)
	a.stdinNameFlag(cmd)
	return cmd
}
