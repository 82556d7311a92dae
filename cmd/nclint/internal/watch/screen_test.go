package watch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/terminal"
)

// crowd has 40 flows, of which those from first to before end miss their budgets, the last by most.
func crowd(first, end int) string {
	spec := "servers: {s: {rate: 100Mbps}}\nflows:\n"
	for i := range 40 {
		budget := 1e6
		if first <= i && i < end {
			budget = float64(1000 - i)
		}
		spec += fmt.Sprintf("  網%d: {path: [s], rate: 1Mbps, burst: 1kB, budget: {delay: %.0fus}}\n", i, budget)
	}
	return spec
}

// updateAfter gives the update of a second spec, which takes the place of a first.
func updateAfter(t *testing.T, before, after string) *Update {
	d := newDesk(t, patience, ".")
	d.write("a.nc.yaml", before)
	d.start(d.watcher.Run)
	<-d.updates
	d.replace("a.nc.yaml", after)
	return <-d.updates
}

func TestScreenShowsTheNewAndTheWorst(t *testing.T) {
	text := screen{columns: 80, rows: 23}.fit(updateAfter(t, crowd(20, 40), crowd(0, 39)), "Watching.")
	shown, fresh := strings.Count(text, ": error: "), strings.Count(text, "new: ")
	for _, want := range []string{
		"error: 網38's delay", "new: a.nc.yaml:22:", "fixed: a.nc.yaml: 網39's delay", "39 errors in 1 spec",
		fmt.Sprintf("Not shown: %d findings (%d new). `nclint check`", 39-shown, 20-fresh),
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestScreenPutsACauseBeforeBlownBudgets(t *testing.T) {
	spec := strings.Replace(crowd(0, 40), "{s: ", "{slow: {rate: 1kbps}, s: ", 1) + "  heavy: {path: [slow], rate: 1Mbps, burst: 1kB}\n"
	update := updateAfter(t, spec, spec+"\n")
	if first, _, _ := strings.Cut(screen{columns: 80, rows: 23}.fit(update, ""), "\n"); !strings.Contains(first, "[local-stability]") {
		t.Errorf("the first line is %s", first)
	}
}

func TestScreenIsNeverOverrun(t *testing.T) {
	update := updateAfter(t, crowd(20, 40), crowd(0, 30))
	update.Report.Failures = lint.Failures(errors.New(strings.Repeat("cannot watch ", 20)))
	for _, columns := range []int{10, 37, 80, 200} {
		for rows := 1; rows < 70; rows++ {
			text := screen{columns: columns, rows: rows}.fit(update, "Watching.")
			if got := terminal.Rows(text, columns); got > rows || !strings.Contains(text, "30 errors") {
				t.Fatalf("%d rows on a screen of %d by %d:\n%s", got, columns, rows, text)
			}
		}
	}
	if got := (screen{columns: 80, rows: 1000}).fit(update, "Watching."); got != update.text(terminal.Style{})+"Watching.\n" {
		t.Errorf("a tall screen has\n%s", got)
	}
}

func TestPipeGetsEveryFinding(t *testing.T) {
	update := updateAfter(t, clean, crowd(0, 40))
	file, err := os.Create(filepath.Join(t.TempDir(), "out"))
	if err != nil {
		t.Fatal(err)
	}
	display := Display{Out: terminal.NewConsole(file, file).Out}
	err = errors.Join(display.Show(update), file.Close())
	if text, _ := os.ReadFile(file.Name()); err != nil || strings.Count(string(text), ": error: ") != 40 {
		t.Errorf("got %v and\n%s", err, text)
	}
}
