package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// TestNeovim runs the manual's set-up in the editor itself.
func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil {
		t.Skip("Neovim is not installed")
	}
	setUp := regexp.MustCompile("(?s)```lua\n(local client.*?)```").FindStringSubmatch(readFile(t, filepath.Join(checkout, "docs/editors.md")))[1]
	folder := t.TempDir()
	for name, text := range map[string]string{"init.lua": setUp, "story.lua": readFile(t, "testdata/neovim.lua")} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-S", "story.lua", "-c", "qall!")
	cmd.Dir, cmd.Env = folder, append(os.Environ(), "XDG_CACHE_HOME="+folder, "XDG_STATE_HOME="+folder)
	if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(output), "the story is over") {
		t.Errorf("%v\n%s", err, output)
	}
}
