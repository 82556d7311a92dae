package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// A repository is a git repository that none of the user's settings reach.
type repository struct {
	t            *testing.T
	folder, home string
}

func newRepository(t *testing.T) repository {
	r := repository{t, t.TempDir(), t.TempDir()}
	r.must("git", "init", "-q")
	r.must("git", "config", "user.name", "test")
	r.must("git", "config", "user.email", "test@example.com")
	return r
}

func (r repository) run(name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Dir = r.folder
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "GORACE=" + os.Getenv("GORACE"), "HOME=" + r.home, "GIT_CONFIG_NOSYSTEM=1"}
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func (r repository) must(name string, args ...string) string {
	r.t.Helper()
	output, err := r.run(name, args...)
	if err != nil {
		r.t.Fatalf("%s %v: %v\n%s", name, args, err, output)
	}
	return output
}

func (r repository) write(name, text string) {
	r.t.Helper()
	if err := os.WriteFile(filepath.Join(r.folder, name), []byte(text), 0o666); err != nil {
		r.t.Fatal(err)
	}
}

func (r repository) commit() (string, error) {
	r.must("git", "add", ".")
	return r.run("git", "commit", "-m", "Change")
}

// newHookUser gives a repository with a starter spec, and a hook with those settings.
func newHookUser(t *testing.T, hook string) repository {
	if _, err := exec.LookPath("pre-commit"); err != nil {
		t.Skip("pre-commit is not installed")
	}
	hooks := newRepository(t)
	hooks.write(".pre-commit-hooks.yaml", readFile(t, "../../.pre-commit-hooks.yaml"))
	if output, err := hooks.commit(); err != nil {
		t.Fatal(output)
	}

	user := newRepository(t)
	user.must("nclint", "init")
	user.must("pre-commit", "install")
	user.write(".pre-commit-config.yaml",
		"repos:\n- repo: "+hooks.folder+"\n  rev: "+hooks.must("git", "rev-parse", "HEAD")+"  hooks: ["+hook+"]\n")
	return user
}

func TestPreCommit(t *testing.T) {
	t.Parallel()
	user := newHookUser(t, "{id: nclint-system}")
	policy := `policy: {name: "hops", message: "short paths"}` + "\nflows: [_]: hops: <="
	for _, step := range []struct{ story, file, text, refusal string }{
		{"a clean commit", "hops.cue", policy + "5", ""},
		{"a blown budget", "network.nc.yaml", strings.Replace(string(starterSpec), "500us", "5us", 1), "[flow-delay]"},
		{"the budget mended", "network.nc.yaml", string(starterSpec) + "# Mended.\n", ""},
		{"a stricter config", ".nclint.yaml", "rules: {utilization: {severity: error, max: 1%}}", "[utilization]"},
		{"a policy that holds", ".nclint.yaml", "policies: [hops.cue]", ""},
		{"a stricter policy", "hops.cue", policy + "1", "[hops]"},
		{"the example's local hook", ".pre-commit-config.yaml", readFile(t, "../../examples/ci/pre-commit-config.yaml"), "[hops]"},
	} {
		user.write(step.file, step.text)
		if output, err := user.commit(); (err != nil) != (step.refusal != "") || !strings.Contains(output, step.refusal) {
			t.Fatalf("%s: got %v, want refusal %q\n%s", step.story, err, step.refusal, output)
		}
	}
}

func TestPreCommitWithLinksAndDashes(t *testing.T) {
	t.Parallel()
	user := newHookUser(t, "{id: nclint-system, args: [--fail-on, warning]}")
	expect := func(story, refusal string) {
		t.Helper()
		if output, err := user.commit(); (err != nil) != (refusal != "") || !strings.Contains(output, refusal) {
			t.Fatalf("%s: got %v, want refusal %q\n%s", story, err, refusal, output)
		}
	}
	const clean = "servers: {s: {rate: 1Mbps}}\nflows: {f: {path: [s], rate: 1kbps, burst: 1kb}}\n"
	full := strings.Replace(clean, "1kbps", "950kbps", 1)
	user.write("-a.nc.yaml", clean)
	user.write("target", full)
	expect("a name with a dash", "")
	if err := os.Symlink("target", filepath.Join(user.folder, "link.nc.yaml")); err != nil {
		t.Skip(err)
	}
	expect("a new link", "link.nc.yaml:1:")
	user.write("target", clean)
	expect("its target mended", "")
	user.write("target", full)
	expect("an edit of its target", "link.nc.yaml:1:")
}

// The hook of language golang builds nclint from nothing, which is too slow to
// test. It must be the tested hook in all else.
func TestHooksDifferOnlyInLanguage(t *testing.T) {
	var hooks []map[string]yaml.Node
	if err := yaml.Unmarshal([]byte(readFile(t, "../../.pre-commit-hooks.yaml")), &hooks); err != nil || len(hooks) != 2 {
		t.Fatalf("got %d hooks, %v", len(hooks), err)
	}
	for _, key := range []string{"entry", "files", "types", "types_or", "always_run", "require_serial"} {
		built, _ := yaml.Marshal(hooks[0][key])
		system, _ := yaml.Marshal(hooks[1][key])
		if string(built) != string(system) {
			t.Errorf("%s is %q and %q", key, built, system)
		}
	}
}

func TestActionsSnippetCanUploadFromAPrivateRepository(t *testing.T) {
	var workflow struct{ Permissions map[string]string }
	err := yaml.Unmarshal([]byte(readFile(t, "../../examples/ci/github-actions.yaml")), &workflow)
	if got := workflow.Permissions; err != nil || got["actions"] != "read" || got["security-events"] != "write" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestCISnippetsRun(t *testing.T) {
	for _, name := range []string{"github-actions.yaml", "gitlab-ci.yaml"} {
		snippet, user := readFile(t, "../../examples/ci/"+name), repository{t, t.TempDir(), t.TempDir()}
		if err := yaml.Unmarshal([]byte(snippet), new(yaml.Node)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		user.must("nclint", "init")
		commands := strings.Split(snippet, "nclint check ")[1:]
		if len(commands) == 0 {
			t.Errorf("%s runs no check", name)
		}
		for _, command := range commands {
			flags, _, _ := strings.Cut(command, "\n")
			user.must("nclint", strings.Fields("check "+flags)...)
		}
	}
}
