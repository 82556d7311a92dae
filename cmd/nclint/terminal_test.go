//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A screen is nclint running on a terminal.
type screen struct {
	t        *testing.T
	process  *exec.Cmd
	terminal *os.File
	unread   string
}

func onTerminal(t *testing.T, folder string, env []string, args ...string) *screen {
	process := exec.Command("nclint", args...)
	process.Dir, process.Env = folder, append(append(os.Environ(), "TERM=xterm", "NO_COLOR="), env...)
	terminal, err := pty.Start(process)
	if err != nil {
		t.Skipf("there is no terminal to be had: %v", err)
	}
	giveUp := time.AfterFunc(time.Minute, func() { _ = process.Process.Kill() })
	t.Cleanup(func() {
		giveUp.Stop()
		_ = process.Process.Kill()
		_ = terminal.Close()
	})
	return &screen{t: t, process: process, terminal: terminal}
}

// await gives what was written before text.
func (s *screen) await(text string) string {
	s.t.Helper()
	for buffer := make([]byte, 4096); ; {
		if before, after, found := strings.Cut(s.unread, text); found {
			s.unread = after
			return before
		}
		n, err := s.terminal.Read(buffer)
		if s.unread += string(buffer[:n]); err != nil {
			s.t.Fatalf("no %q in %q", text, s.unread)
		}
	}
}

func (s *screen) pressCtrlC() int {
	if _, err := s.terminal.WriteString("\x03"); err != nil {
		s.t.Fatal(err)
	}
	return statusOf(s.process.Wait())
}

func save(t *testing.T, folder, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestColourIsForTerminalsWithoutNoColor(t *testing.T) {
	for env, want := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false, "TERM=dumb": false} {
		shown := onTerminal(t, "../../examples/failing", []string{env}, "check").await("guaranteed")
		if got := strings.Contains(shown, "\x1b["); got != want {
			t.Errorf("with %s, colour is %v: %q", env, got, shown)
		}
	}
}

func TestLongRunShowsProgressAndStopsOnCtrlC(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	save(t, folder, "endless.nc.cue", `import "list"
_r: list.Range(0, 1000, 1)
for a in _r for b in _r for c in _r for d in _r if a < 0 {name: "never"}`)
	s := onTerminal(t, folder, nil, "check", "--cue-timeout", "1h")
	s.await("endless.nc.cue: reading")
	if status := s.pressCtrlC(); status != int(exitInterrupted) {
		t.Errorf("exit status %d", status)
	}
}

func TestWatchFitsTheScreenAndFollowsItsSize(t *testing.T) {
	t.Parallel()
	folder, spec := t.TempDir(), "servers: {s: {rate: 100Mbps}}\nflows:\n"
	for i := range 40 {
		spec += fmt.Sprintf("  f%d: {path: [s], rate: 1Mbps, burst: 1kB, budget: {delay: 1ms}}\n", i)
	}
	save(t, folder, "a.nc.yaml", spec)
	s := onTerminal(t, folder, []string{"NO_COLOR=1"}, "watch")
	small := strings.Count(s.await("Not shown: "), "[flow-delay]")
	s.await("Ctrl-C stops.")
	if err := pty.Setsize(s.terminal, &pty.Winsize{Cols: 200, Rows: 40}); err != nil {
		t.Fatal(err)
	}
	if large := strings.Count(s.await("Not shown: "), "[flow-delay]"); small == 0 || small > 10 || large < 25 {
		t.Errorf("%d findings are shown, and %d after the resize", small, large)
	}
}

func TestWatchRedrawsAndStopsOnCtrlC(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	save(t, folder, "a.nc.yaml", string(starterSpec))
	s := onTerminal(t, folder, []string{"NO_COLOR=1"}, "watch")
	s.await("No findings in 1 spec")
	save(t, folder, "a.nc.yaml", strings.Replace(string(starterSpec), "500us", "5us", 1))
	s.await("\x1b[2J")
	s.await("new: a.nc.yaml: control's delay")
	save(t, folder, "a.nc.yaml", string(starterSpec))
	s.await("fixed: a.nc.yaml: control's delay")
	s.await("Ctrl-C stops.")
	if status := s.pressCtrlC(); status != 0 {
		t.Errorf("exit status %d", status)
	}
}
