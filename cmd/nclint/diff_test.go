package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestCommentOnManySpecsFitsAndKeepsTheWorst(t *testing.T) {
	user := newRepository(t)
	write := func(rate string) {
		for k := range 120 {
			text := fmt.Sprintf("servers: {s: {rate: %s}}\nflows:\n", rate)
			for i := range 5 {
				text += fmt.Sprintf("  %s%d: {path: [s], rate: 1Mbps, burst: 1kB}\n", strings.Repeat("long", 40), i)
			}
			user.write(fmt.Sprintf("n%d.nc.yaml", k), text)
		}
		user.write("z.nc.yaml", fmt.Sprintf("servers: {s: {rate: %s}}\nflows: {f: {path: [s], rate: 1Mbps, burst: 1kB, budget: {delay: 100us}}}", rate))
	}
	write("100Mbps")
	if output, err := user.commit(); err != nil {
		t.Fatal(output, err)
	}
	write("50Mbps")
	comment := user.must("nclint", "diff", "--base", "HEAD", "--format", "markdown")
	if len(comment) > 60_000 || len(comment) < 45_000 {
		t.Errorf("the comment has %d bytes", len(comment))
	}
	for _, want := range []string{"121 changed.\n\n#### `z.nc.yaml`", "**100us, now exceeded**", "more specs are not shown"} {
		if !strings.Contains(comment, want) {
			t.Errorf("the comment lacks %q", want)
		}
	}
}

func TestCISnippetsCompareWithTheBase(t *testing.T) {
	for _, name := range []string{"github-actions.yaml", "gitlab-ci.yaml"} {
		user := newRepository(t)
		user.must("git", "commit", "--allow-empty", "-m", "Begin")
		user.must("nclint", "init")
		if output, err := user.commit(); err != nil {
			t.Fatal(output, err)
		}
		command := regexp.MustCompile(`nclint diff .*`).FindString(readFile(t, "../../examples/ci/"+name))
		comment := user.must("sh", "-c", "GITHUB_STEP_SUMMARY=summary CI_MERGE_REQUEST_DIFF_BASE_SHA=HEAD^; "+command+"; cat nclint-diff.md")
		if !strings.Contains(comment, "1 added") {
			t.Errorf("%s gives:\n%s", name, comment)
		}
	}
}
