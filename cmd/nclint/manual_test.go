package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const checkout = "../.."

var (
	updateTranscripts = flag.Bool("update-transcripts", false, "rewrite the output that the manual shows for the examples")

	transcript = regexp.MustCompile("(?s)```console\n\\$ nclint ([^\n]* examples/[^\n]*)\n.*?```")
	wholeSpec  = regexp.MustCompile("(?s)```yaml\n((?:[^`]*\n)?(?:servers|nodes):[^`]*\nflows:[^`]*)```")
	localLink  = regexp.MustCompile(`\]\(([^):#]+)(?:#[^)]*)?\)`)
)

func forEachPage(t *testing.T, test func(t *testing.T, path, page string)) {
	t.Helper()
	pages, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range append(pages, filepath.Join(checkout, "README.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path, readFile(t, path)) })
	}
}

func TestManualShowsTrueOutput(t *testing.T) {
	forEachPage(t, func(t *testing.T, path, page string) {
		want := transcript.ReplaceAllStringFunc(page, func(block string) string {
			args := transcript.FindStringSubmatch(block)[1]
			cmd := exec.CommandContext(t.Context(), "nclint", strings.Fields(args)...)
			cmd.Dir = checkout
			output, err := cmd.CombinedOutput()
			if status := statusOf(err); status != 0 && status != 1 {
				t.Errorf("nclint %s: %v\n%s", args, err, output)
			}
			return "```console\n$ nclint " + args + "\n" + string(output) + "```"
		})
		if *updateTranscripts {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		} else if diff := cmp.Diff(want, page); diff != "" {
			t.Errorf("run go test ./cmd/nclint -run TrueOutput -update-transcripts (-want +got):\n%s", diff)
		}
	})
}

func TestManualShowsSpecsThatPass(t *testing.T) {
	forEachPage(t, func(t *testing.T, _, page string) {
		for _, match := range wholeSpec.FindAllStringSubmatch(page, -1) {
			cmd := exec.CommandContext(t.Context(), "nclint", "check", "-")
			cmd.Dir, cmd.Stdin = t.TempDir(), strings.NewReader(match[1])
			if output, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		}
	})
}

func TestManualLinksToFilesThatExist(t *testing.T) {
	forEachPage(t, func(t *testing.T, path, page string) {
		for _, match := range localLink.FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestReadmeShowsTheSpecThatItChecks(t *testing.T) {
	_, spec, _ := strings.Cut(readFile(t, filepath.Join(checkout, "examples", "failing", "cell.nc.yaml")), "\n")
	if !strings.Contains(readFile(t, filepath.Join(checkout, "README.md")), spec) {
		t.Errorf("the README lacks\n%s", spec)
	}
}
