package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/schema"
)

func TestADelayAboveItsBoundIsABug(t *testing.T) {
	network, err := schema.Parse(t.Context(), "net.nc.yaml", []byte(`
scheduler: fifo
servers: {s: {rate: 8Mbps, latency: 10us}}
flows: {f: {path: [s], period: 1ms, max_packet: 100B, budget: {delay: 1ms}}}`))
	if err != nil {
		t.Fatal(err)
	}
	solved, err := checker.Solve(t.Context(), network, checker.Options{})
	if err == nil {
		_, err = solved.Analysis()
	}
	if err != nil {
		t.Fatal(err)
	}
	// The bounds have not seen this, and so are too low.
	network.Servers[0].Service[0].Latency.Value = 11e-6

	for format, want := range map[string]string{"text": "0.111 ms  0.11 ms", "json": `"bug": "the delay of f to s is`} {
		output, err := os.Create(filepath.Join(t.TempDir(), "output"))
		if err != nil {
			t.Fatal(err)
		}
		a := &app{console: terminal.NewConsole(output, output)}
		status := a.conclude(a.simulate(network, solved, simulateFlags{format: format, search: checker.Search{Effort: 0.01}}))
		if err := output.Close(); err != nil {
			t.Fatal(err)
		}
		text := readFile(t, output.Name())
		const loud = "nclint: BUG IN NCLINT: the delay of f to s is 0.000111s in a run, above its bound of 0.00011s."
		if status != exitCannotRun || !strings.Contains(text, loud) || !strings.Contains(text, want) || strings.Contains(text, "proved") {
			t.Errorf("status %d, and:\n%s", status, text)
		}
	}
}
