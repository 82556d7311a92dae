package main

import (
	"github.com/spf13/cobra"

	"nclint/cmd/nclint/internal/lsp"
)

func (a *app) lspCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor with findings, bounds and completion",
		Long: `Speak the Language Server Protocol on standard input and output. An editor
starts this command, and then shows findings, fixes and bounds as you type.

Exit status: 0 if the editor shut the server down, 1 if it left without that.`,
		Args: arguments(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if a.console.Out.IsTerminal {
				a.log.Warn().Msg("this command is for an editor to start; in a terminal, try nclint watch")
			}
			a.endsByInterrupt.Store(true)
			options := lsp.Options{NewProject: a.newProject, Remedies: defaultRemedies(), Version: version(), Log: a.log}
			if !lsp.Serve(cmd.Context(), a.stdin, a.console.Out, options) && cmd.Context().Err() == nil {
				return exitFindings
			}
			return nil
		},
	}
	cmd.Flags().Bool("stdio", false, "has no effect; some editors always give it")
	return cmd
}
