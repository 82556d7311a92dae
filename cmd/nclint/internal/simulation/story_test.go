package simulation

import (
	"math"
	"path/filepath"
	"testing"

	"nclint/checker"
	"nclint/schema"
)

func TestStepsAddUpToTheDelay(t *testing.T) {
	told := map[Doing]bool{}
	for _, name := range []string{"ats-2", "cbs-4", "cqf-3", "drr-2", "gates-3", "gates-7", "hold-slopes-3", "packets-1", "preempt-2", "replicas-2"} {
		network, err := schema.Load(t.Context(), filepath.Join("../../../../checker/testdata/reference", name+".nc.yaml"))
		if err != nil {
			t.Fatal(err)
		}
		solved, err := checker.Solve(t.Context(), network, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		delays, err := NewDelays(network, solved, nil, checker.Search{Effort: 0.01})
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range delays.Cases {
			total := 0.0
			for _, stop := range c.Story() {
				for _, step := range stop.Steps {
					total += step.Seconds
				}
				for _, spell := range stop.Spells {
					told[spell.Doing] = true
				}
			}
			if math.Abs(total-c.Reached) > 1e-9 {
				t.Errorf("%s: the steps of %s take %v, and its frame %v", name, c.Subject.Name, total, c.Reached)
			}
		}
	}
	for _, doing := range []Doing{Latency, Lower, Ahead, Higher, Turn, Closed, Held, Idle, Sent} {
		if !told[doing] {
			t.Errorf("no story has %q", doing)
		}
	}
}
