package main

import (
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"nclint/cmd/nclint/internal/terminal"
)

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestCommandsPageHasEveryCommandAndFlag(t *testing.T) {
	page := readFile(t, "../../docs/commands.md")
	root := (&app{console: terminal.NewConsole(os.Stdout, os.Stderr)}).rootCommand()
	require := func(text string) {
		if !strings.Contains(page, text) {
			t.Errorf("docs/commands.md does not mention %s", text)
		}
	}
	root.PersistentFlags().VisitAll(func(f *pflag.Flag) { require("--" + f.Name) })
	for _, cmd := range root.Commands() {
		require("nclint " + cmd.Name())
		cmd.Flags().VisitAll(func(f *pflag.Flag) { require("--" + f.Name) })
	}
}
