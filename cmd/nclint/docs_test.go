package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"

	"nclint/cmd/nclint/internal/terminal"
	"nclint/rules"
)

var updateRulesPage = flag.Bool("update-rules-page", false, "rewrite docs/rules.md from the rules")

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestRulesPageIsInStep(t *testing.T) {
	const path, tableHead = "../../docs/rules.md", "| rule | default | flags |\n"
	page := readFile(t, path)
	introduction, _, _ := strings.Cut(page, tableHead)
	var table, sections strings.Builder
	for _, rule := range rules.All() {
		fmt.Fprintf(&table, "| [`%s`](#%[1]s) | %s | %s |\n", rule.Name, rule.Severity, rule.Summary)
		fmt.Fprintf(&sections, "\n## %s\n\n%s\n", rule.Name, rule.Doc)
		for _, option := range rule.Options {
			fmt.Fprintf(&sections, "\nOption `%s` (default %g): %s.\n", option.Name, option.Value, option.Doc)
		}
	}
	want := introduction + tableHead + "|---|---|---|\n" + table.String() + sections.String()
	if *updateRulesPage {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(want, page); diff != "" {
		t.Errorf("run go test ./cmd/nclint -run RulesPage -update-rules-page (-want +got):\n%s", diff)
	}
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
