package main

import (
	"os/exec"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

func readExample[T any](t *testing.T, name string) (example T) {
	t.Helper()
	if err := yaml.Unmarshal([]byte(readFile(t, "../../examples/ci/"+name)), &example); err != nil {
		t.Fatal(err)
	}
	return example
}

type gitLabJob struct {
	Rules, Only, Except yaml.Node
	Script              []string
}

// A job with rules also runs for a merge request, where a job without does not.
func TestGitLabSnippetStartsNoPipelineOfItsOwn(t *testing.T) {
	for name, job := range readExample[map[string]gitLabJob](t, "gitlab-ci.yaml") {
		if name == "workflow" || !job.Rules.IsZero() || !job.Only.IsZero() || !job.Except.IsZero() {
			t.Errorf("%s chooses its pipelines", name)
		}
	}
}

func TestGitLabSnippetComparesABranchWithWhereItBegan(t *testing.T) {
	user := newRepository(t)
	user.must("git", "commit", "--allow-empty", "-m", "Begin")
	user.must("git", "branch", "trunk")
	user.must("git", "remote", "add", "origin", user.folder)
	user.must("nclint", "init")
	if output, err := user.commit(); err != nil {
		t.Fatal(output, err)
	}
	script := readExample[map[string]gitLabJob](t, "gitlab-ci.yaml")["nclint-diff"].Script
	comment := user.must("sh", "-ec", "CI_DEFAULT_BRANCH=trunk\n"+strings.Join(script, "\n")+"\ncat nclint-diff.md")
	if !strings.Contains(comment, "1 added") {
		t.Error(comment)
	}
}

// standInForGh lists the comments in a file, and prints any other call.
const standInForGh = `gh() { if [ "$3" = --paginate ]; then jq -r "$5" comments.json; else echo "$@"; fi; }
GITHUB_REPOSITORY=o/r NUMBER=5
`

func TestActionsSnippetEditsOnlyItsOwnComment(t *testing.T) {
	if _, err := exec.LookPath("jq"); err != nil {
		t.Skip("jq is not installed")
	}
	type workflow struct {
		Jobs map[string]struct{ Steps []struct{ Name, Run string } }
	}
	var script string
	for _, step := range readExample[workflow](t, "github-actions.yaml").Jobs["nclint"].Steps {
		if strings.HasPrefix(step.Name, "Comment") {
			script = step.Run
		}
	}
	const (
		ours    = `{"id": 1, "user": {"login": "github-actions[bot]"}, "body": "<!-- nclint diff -->\nold"}`
		another = `{"id": 2, "user": {"login": "github-actions[bot]"}, "body": "Coverage: 80%"}`
		copied  = `{"id": 3, "user": {"login": "someone"}, "body": "<!-- nclint diff -->\nold"}`
	)
	for comments, want := range map[string]string{
		another + "," + copied:              "api repos/o/r/issues/5/comments --method POST",
		ours + "," + another + "," + copied: "api repos/o/r/issues/comments/1 --method PATCH",
	} {
		job := repository{t, t.TempDir(), t.TempDir()}
		job.write("comments.json", "["+comments+"]")
		job.write("nclint-diff.md", "new")
		want += " --raw-field body=<!-- nclint diff -->\nnew --silent\n"
		if got := job.must("bash", "-eo", "pipefail", "-c", standInForGh+script); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestHookRunsEvenIfItIsGivenNoFile(t *testing.T) {
	type hook struct {
		AlwaysRun bool `yaml:"always_run"`
	}
	local := readExample[struct{ Repos []struct{ Hooks []hook } }](t, "pre-commit-config.yaml").Repos[0].Hooks
	for k, h := range append(readExample[[]hook](t, "../../.pre-commit-hooks.yaml"), local...) {
		if !h.AlwaysRun {
			t.Errorf("hook %d is skipped for a commit that only deletes", k)
		}
	}
}
