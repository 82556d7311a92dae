package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"nclint/cmd/nclint/internal/ruleexample"
	"nclint/rules"
)

const ruleExamples = "internal/ruleexample/examples"

var updateRulesPage = flag.Bool("update-rules-page", false, "rewrite docs/rules.md, and the output in the rules' examples")

func exampleOf(t *testing.T, rule string) ruleexample.Example {
	t.Helper()
	example, err := ruleexample.Of(rule)
	if err != nil {
		t.Fatalf("rule %s needs an example in %s: %v", rule, ruleExamples, err)
	}
	return example
}

// checkFiles runs check in a new folder. Of two files of one name, the later counts.
func checkFiles(t *testing.T, files []txtar.File, flags ...string) []byte {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "nclint", append([]string{"check"}, flags...)...)
	cmd.Dir = t.TempDir()
	for _, file := range files {
		if err := os.WriteFile(filepath.Join(cmd.Dir, file.Name), file.Data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	output, err := cmd.CombinedOutput()
	if status := statusOf(err); status != 0 && status != 1 {
		t.Fatalf("%v\n%s", err, output)
	}
	return output
}

func rulesThatFlag(t *testing.T, files []txtar.File) []string {
	t.Helper()
	var report struct {
		Findings []struct{ Rule string }
	}
	if err := json.Unmarshal(checkFiles(t, files, "--format", "json"), &report); err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, finding := range report.Findings {
		names = append(names, finding.Rule)
	}
	return slices.Compact(names)
}

func TestEachRuleFlagsItsExampleAndNotTheCorrection(t *testing.T) {
	for _, rule := range rules.All() {
		t.Run(rule.Name, func(t *testing.T) {
			t.Parallel()
			example := exampleOf(t, rule.Name)
			if got := rulesThatFlag(t, example.Files); !slices.Equal(got, []string{rule.Name}) {
				t.Errorf("the example is flagged by %v", got)
			}
			if got := rulesThatFlag(t, append(example.Files, example.Correction)); len(got) > 0 {
				t.Errorf("the corrected example is flagged by %v", got)
			}
		})
	}
}

func TestRulesPageIsInStep(t *testing.T) {
	const path, tableHead = "../../docs/rules.md", "| rule | default | flags |\n"
	var table, sections strings.Builder
	for _, rule := range rules.All() {
		fmt.Fprintf(&table, "| [`%s`](#%[1]s) | %s | %s |\n", rule.Name, rule.Severity, rule.Summary)
		fmt.Fprintf(&sections, "\n## %s\n\n%s\n", rule.Name, rule.Doc)
		for _, option := range rule.Options {
			fmt.Fprintf(&sections, "\nOption `%s` (default %g): %s.\n", option.Name, option.Value, option.Doc)
		}
		example := exampleOf(t, rule.Name)
		example.Output = string(checkFiles(t, example.Files))
		sections.WriteString(exampleMarkdown(example))

		const marker = "-- " + ruleexample.OutputName + " --\n"
		archive := filepath.Join(ruleExamples, rule.Name+".txtar")
		inputs, _, _ := strings.Cut(readFile(t, archive), marker)
		keepInStep(t, archive, inputs+marker+example.Output)
	}
	introduction, _, _ := strings.Cut(readFile(t, path), tableHead)
	keepInStep(t, path, introduction+tableHead+"|---|---|---|\n"+table.String()+sections.String())
}

func exampleMarkdown(example ruleexample.Example) string {
	text := "\n**Example.** " + example.Story
	for _, file := range example.Files {
		// The word after the language is not shown. It tells the block from the manual's specs that must pass.
		text += fmt.Sprintf("\n`%s`:\n\n```%s flagged\n%s```\n", file.Name, filepath.Ext(file.Name)[1:], file.Data)
	}
	return text + fmt.Sprintf("\n```console\n$ nclint check\n%s```\n\nWith this change to `%s`, there is no finding:\n\n```diff\n%s```\n",
		example.Output, example.Correction.Name, example.Diff())
}

func keepInStep(t *testing.T, path, want string) {
	t.Helper()
	if *updateRulesPage {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(want, readFile(t, path)); diff != "" {
		t.Errorf("%s: run go test ./cmd/nclint -run RulesPage -update-rules-page (-want +got):\n%s", path, diff)
	}
}
