package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"nclint/cmd/nclint/internal/atomicfile"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
)

var (
	//go:embed starter/spec.yaml
	starterSpec []byte
	//go:embed starter/config.yaml
	starterConfig []byte
)

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init [FOLDER]",
		Short:   "Write a starter spec and config",
		Long:    "Write network.nc.yaml and .nclint.yaml. A file that is there already is kept.",
		Example: "  nclint init\n  nclint init networks/",
		Args:    arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			folder := filepath.Clean(filepath.Join(args...))
			if err := os.MkdirAll(folder, 0o777); err != nil {
				return err
			}
			if err := a.writeStarter(filepath.Join(folder, "network.nc.yaml"), starterSpec); err != nil {
				return err
			}
			return a.writeStarter(configIn(folder), starterConfig)
		},
	}
}

// configIn names the config that a folder has, or else the one that it should get.
func configIn(folder string) string {
	for _, name := range project.ConfigNames {
		if _, err := os.Lstat(filepath.Join(folder, name)); err == nil {
			return filepath.Join(folder, name)
		}
	}
	return filepath.Join(folder, project.ConfigNames[0])
}

func (a *app) writeStarter(path string, text []byte) error {
	outcome := "wrote %s\n"
	if err := atomicfile.Create(path, text); errors.Is(err, fs.ErrExist) {
		outcome = "kept %s, which is there already\n"
	} else if err != nil {
		return err
	}
	_, err := fmt.Fprintf(a.console.Out, outcome, printable.Text(path))
	return err
}
