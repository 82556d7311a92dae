package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"nclint/cmd/nclint/internal/project"
	"nclint/internal/wording"
)

// oneSpec accepts one argument. Given none, it names the specs that could be meant.
func oneSpec(cmd *cobra.Command, args []string) error {
	const named = 5
	if len(args) == 0 {
		if specs := specsHere(); len(specs) > 0 {
			return usageError(cmd, fmt.Errorf("too few arguments for %q; this folder has %s", cmd.Use, wording.List(specs, named)))
		}
	}
	return arguments(1, 1)(cmd, args)
}

// specsHere goes by names alone, and stays out of subfolders: a slip should be answered at once.
func specsHere() (specs []string) {
	entries, _ := os.ReadDir(".") // It is only for a hint.
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && name[0] != '.' && project.HasSpecName(name) {
			specs = append(specs, name)
		}
	}
	return specs
}

// explainArguments is oneSpec, with a hint for a flow that is given without --flow.
func explainArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || len(args) > 2 || cmd.Flags().Changed("flow") {
		return oneSpec(cmd, args)
	}
	name := args[len(args)-1]
	_, err := os.Stat(name)
	if !errors.Is(err, fs.ErrNotExist) || name == project.Stdin || filepath.Ext(name) != "" || filepath.Base(name) != name {
		return oneSpec(cmd, args)
	}
	file, slip := "FILE", project.Unreadable(name, err)
	if len(args) == 2 {
		file, slip = args[0], fmt.Errorf("too many arguments for %q", cmd.Use)
	} else if specs := specsHere(); len(specs) == 1 {
		file = specs[0]
	}
	return fmt.Errorf("%w; if %s is a flow, run nclint explain %s --flow %s", slip, name, file, name)
}
