//go:build !race

package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestUnderAUlimit(t *testing.T) {
	const small = "servers: {a: {rate: 1Gbps, latency: 1us}}\nflows: {lone: {path: [a], rate: 1kbps, burst: 100B}}\n"
	// Reading this takes several times the cap.
	large := "flows: [" + strings.Repeat("[a],", 2_000_000) + "]\n"
	const line = `out of memory under the cap of 200 MiB \(ulimit -d\); raise the cap[^\n]*\n$`
	for _, c := range []struct {
		args, stdin    string
		status         int
		stdout, stderr string
	}{
		{"analyze -", small, 0, `lone`, `^$`},
		{"analyze -", "flows: 3", 1, `^$`, `error`},
		{"analyze -", large, 2, `^$`, `^nclint: ` + line},
		{"analyze --log-format json -", large, 2, `^$`, `^\{"level":"error"[^\n]*` + line},
	} {
		var stdout, stderr strings.Builder
		// Each thread's stack counts toward the limit.
		cmd := exec.CommandContext(t.Context(), "sh", "-c", "ulimit -s 1024 && ulimit -d 204800 && GOMAXPROCS=2 exec nclint "+c.args)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(c.stdin), &stdout, &stderr
		status := statusOf(cmd.Run())
		if status != c.status || !regexp.MustCompile(c.stdout).MatchString(stdout.String()) || !regexp.MustCompile(c.stderr).MatchString(stderr.String()) {
			t.Errorf("%s of %d bytes: status %d, want %d\nstdout: %.300s\nstderr: %.600s", c.args, len(c.stdin), status, c.status, &stdout, &stderr)
		}
	}
}
