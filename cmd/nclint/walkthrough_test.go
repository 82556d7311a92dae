package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	prompt      = regexp.MustCompile(`(?m)^\$ `)
)

// A walkthrough does what a page of the manual tells its reader to do, in an
// empty folder. The opening fence of each block says what that is:
//
//	```yaml save=NAME      write the file
//	```yaml append=NAME    add to its end
//	```diff edit=NAME      replace the lines marked - by those marked +
//	```console             run each line that starts with "$ "
//
// In all of them, /path/to/nclint stands for the checkout.
type walkthrough struct {
	t      *testing.T
	folder string
	env    []string
	// status is that of the last command, and failed lists all whose status was not 0.
	status int
	failed []string
}

// follow holds the page's output against the true one. The commands that fail
// must be those given, so that an update cannot change the page's story.
func (w *walkthrough) follow(name string, failing ...string) {
	path := filepath.Join(checkout, "docs", name)
	page := readFile(w.t, path)
	want := fencedBlock.ReplaceAllStringFunc(page, func(block string) string {
		match := fencedBlock.FindStringSubmatch(block)
		fence, text := match[1], match[2]
		if fence == "console" {
			return "```console\n" + w.runAll(text) + "```"
		}
		if _, action, found := strings.Cut(fence, " "); found {
			w.changeFile(action, w.withCheckout(text))
		}
		return block
	})
	if diff := cmp.Diff(failing, w.failed); diff != "" {
		w.t.Fatalf("other commands fail (-want +got):\n%s\nin the output (-page +true):\n%s", diff, cmp.Diff(page, want))
	}
	if *updateTranscripts {
		w.write(path, want)
	} else if diff := cmp.Diff(want, page); diff != "" {
		w.t.Errorf("run go test ./cmd/nclint -run TrueOutput -update-transcripts (-want +got):\n%s", diff)
	}
}

// runAll gives the commands of a console block with their true output.
func (w *walkthrough) runAll(block string) string {
	var shown strings.Builder
	for _, entry := range prompt.Split(block, -1)[1:] {
		command, output, _ := strings.Cut(entry, "\n")
		if _, err := exec.LookPath("pre-commit"); err != nil && strings.HasPrefix(command, "pre-commit ") {
			w.t.Logf("not installed, so not run: %s", command)
		} else {
			output = w.run(command)
		}
		fmt.Fprintf(&shown, "$ %s\n%s", command, output)
	}
	return shown.String()
}

func (w *walkthrough) run(command string) string {
	// Each command has a new shell, in which $? must still be the last status.
	script := fmt.Sprintf("(exit %d); %s", w.status, w.withCheckout(command))
	cmd := exec.CommandContext(w.t.Context(), "sh", "-c", script)
	cmd.Dir, cmd.Env = w.folder, w.env
	output, err := cmd.CombinedOutput()
	if w.status = statusOf(err); w.status != 0 {
		w.failed = append(w.failed, command)
	}
	return string(output)
}

func (w *walkthrough) changeFile(action, text string) {
	verb, name, _ := strings.Cut(action, "=")
	path := filepath.Join(w.folder, name)
	switch verb {
	case "save":
		w.write(path, text)
	case "append":
		w.write(path, readFile(w.t, path)+text)
	case "edit":
		file, before := readFile(w.t, path), sideOf(text, '-')
		if n := strings.Count(file, before); n != 1 {
			w.t.Fatalf("%s has these lines %d times:\n%s", name, n, before)
		}
		w.write(path, strings.Replace(file, before, sideOf(text, '+'), 1))
	default:
		w.t.Fatalf("a block asks to %s", action)
	}
}

// sideOf gives the lines of a diff that have this mark, or none.
func sideOf(diff string, mark byte) string {
	var side strings.Builder
	for line := range strings.Lines(diff) {
		if line[0] == mark || line[0] == ' ' {
			side.WriteString(line[1:])
		}
	}
	return side.String()
}

func (w *walkthrough) withCheckout(text string) string {
	root, err := filepath.Abs(checkout)
	if err != nil {
		w.t.Fatal(err)
	}
	return strings.ReplaceAll(text, "/path/to/nclint", strconv.Quote(root))
}

func (w *walkthrough) write(path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		w.t.Fatal(err)
	}
}

func TestTutorialShowsTrueOutput(t *testing.T) {
	t.Parallel()
	w := walkthrough{t: t, folder: t.TempDir(), env: []string{
		"PATH=" + os.Getenv("PATH"), "GORACE=" + os.Getenv("GORACE"), "HOME=" + t.TempDir(), "GIT_CONFIG_NOSYSTEM=1",
	}}
	w.run("git config --global user.name test && git config --global user.email test@example.com")
	const commit = `git commit -qam "Send larger control frames"`
	w.follow("tutorial.md", "nclint check", commit, "nclint diff --base main --fail-on-increase 10% > /dev/null")

	w.write(filepath.Join(w.folder, "cell.nc.yaml"), "flows: {}\n")
	if output := w.run(commit); w.status == 0 {
		t.Errorf("the last hook of the page let a broken spec in:\n%s", output)
	}
}

func TestGoPageShowsTrueOutput(t *testing.T) {
	t.Parallel()
	w := walkthrough{t: t, folder: t.TempDir(), env: append(os.Environ(),
		"GOPROXY=off", "GOWORK=off", "GOFLAGS=-mod=mod -buildvcs=false")}
	// These sums and -mod=mod do the work of go mod tidy, which may need the network.
	w.run("cp /path/to/nclint/go.sum .")
	w.follow("go.md")
}
