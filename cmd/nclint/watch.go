package main

import (
	"errors"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/project"
	"nclint/cmd/nclint/internal/watch"
)

func (a *app) watchCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use:   "watch [PATH...]",
		Short: "Check specs again whenever they change",
		Long: `Check files and folders as check does, and again whenever a spec, a config, a
policy or a file that one of them reads changes. A terminal that has no room
for all findings shows the new and the worst. Ctrl-C stops it, with exit
status 0.`,
		Example: `  nclint watch
  nclint watch --format json networks/`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				paths = []string{"."}
			}
			if slices.Contains(paths, project.Stdin) {
				return errors.New("standard input cannot be watched; name a file or a folder")
			}
			// A path may go and come back later, but one that is missing now is a slip.
			for _, path := range paths {
				if _, err := os.Stat(path); err != nil {
					return project.Unreadable(path, err)
				}
			}
			display := &watch.Display{Out: a.console.Out}
			if a.console.Out.IsTerminal {
				go a.console.Out.OnResize(cmd.Context(), display.Redraw)
			}
			watcher := watch.Watcher{
				Paths:     paths,
				NewLinter: func() *lint.Linter { return &lint.Linter{Project: a.newProject(), Progress: a.console.Progress} },
				Publish: func(update *watch.Update) error {
					if format == "json" {
						return update.WriteJSON(a.console.Out)
					}
					return display.Show(update)
				},
			}
			a.endsByInterrupt.Store(true)
			return watcher.Run(cmd.Context())
		},
	}
	choiceFlag(cmd, &format, "format", "the format of each run's report", "text", "json")
	return cmd
}
