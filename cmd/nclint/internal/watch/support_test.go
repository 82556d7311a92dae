package watch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"nclint/cmd/nclint/internal/cuerunner"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/project"
)

func TestMain(m *testing.M) {
	cuerunner.ServeIfChild()
	os.Exit(m.Run())
}

const (
	clean = "servers: {s: {rate: 100Mbps}}\nflows: {f: {path: [s], rate: 1Mbps, burst: 1kB, budget: {delay: 1ms}}}\n"
	late  = "servers: {s: {rate: 100Mbps}}\nflows: {f: {path: [s], rate: 1Mbps, burst: 90kB, budget: {delay: 1ms}}}\n"

	endless = "import \"list\"\n_r: list.Range(0, 1000, 1)\nfor a in _r for b in _r for c in _r for d in _r if a < 0 {name: \"\"}\n"
)

// patience only bounds a test that fails.
const patience = time.Minute

// A desk is a working folder, and a watcher's updates on it.
type desk struct {
	t       testing.TB
	watcher *Watcher
	updates chan *Update
	// steps gets what the linter is doing, while there is room.
	steps chan string
}

func newDesk(t testing.TB, cueTimeout time.Duration, paths ...string) *desk {
	t.Chdir(t.TempDir())
	d, g := &desk{t: t, updates: make(chan *Update, 1000), steps: make(chan string, 1000)}, cuerunner.New(cueTimeout)
	d.watcher = &Watcher{
		Paths: paths,
		NewLinter: func() *lint.Linter {
			return &lint.Linter{Project: &project.Project{CUE: g, Log: zerolog.Nop()}, Progress: func(step string) {
				select {
				case d.steps <- step:
				default:
				}
			}}
		},
		Publish: func(update *Update) error {
			d.updates <- update
			return nil
		},
	}
	return d
}

func (d *desk) start(run func(context.Context) error) {
	done := make(chan error)
	go func() { done <- run(d.t.Context()) }()
	d.t.Cleanup(func() { d.must(<-done) })
}

func (d *desk) must(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

func (d *desk) write(path, text string) {
	d.t.Helper()
	d.must(os.MkdirAll(filepath.Dir(path), 0o777))
	d.must(os.WriteFile(path, []byte(text), 0o666))
}

// replace saves as editors do, so that no half-written file is seen.
func (d *desk) replace(path, text string) {
	d.t.Helper()
	draft := filepath.Join(filepath.Dir(path), ".draft")
	d.write(draft, text)
	d.must(os.Rename(draft, path))
}

// await gives the first update in which each spec has the wanted rules, as in
// "a.nc.yaml[flow-delay] b.nc.yaml[]". Failures add " !".
func (d *desk) await(want string) *Update {
	d.t.Helper()
	var last string
	for timeout := time.After(patience); ; {
		select {
		case update := <-d.updates:
			if last = outlineOf(update.Report); last == want {
				return update
			}
		case <-timeout:
			d.t.Fatalf("the last state is %q, want %q", last, want)
		}
	}
}

func outlineOf(report *lint.Report) string {
	var parts []string
	for _, result := range report.Results {
		var rules []string
		for _, finding := range result.Findings {
			rules = append(rules, finding.Rule)
		}
		parts = append(parts, fmt.Sprint(filepath.ToSlash(result.File), rules))
	}
	if len(report.Failures) > 0 {
		parts = append(parts, "!")
	}
	return strings.Join(parts, " ")
}
