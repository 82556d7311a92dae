package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

func forSchedules(t *testing.T, seeds uint64, switches, flows int, test func(t *testing.T, s *schedule)) {
	t.Helper()
	for seed := range seeds {
		s := newSchedule(seed, []layout{asTree, asRing, asMesh}[seed%3], switches, flows)
		s.background = seed%2 == 1
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { test(t, s) })
	}
}

func (s *schedule) text() []byte {
	var text strings.Builder
	s.write(&text)
	return []byte(text.String())
}

func parse(t *testing.T, text []byte) *schema.Network {
	t.Helper()
	network, err := schema.Parse(t.Context(), "schedule.nc.yaml", text)
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func errorsIn(t *testing.T, text []byte) []checker.Finding {
	t.Helper()
	findings, err := checker.Check(t.Context(), parse(t, text), rules.All(), checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(findings, func(f checker.Finding) bool { return f.Severity < checker.Error })
}

func TestAnExactScheduleGetsItsPlannedLatency(t *testing.T) {
	forSchedules(t, 6, 8, 60, func(t *testing.T, s *schedule) {
		analysis, err := checker.Analyze(t.Context(), parse(t, s.text()), checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range analysis.Flows {
			want := float64(s.flows[i].latency()) * 1e-9
			if !(math.Abs(got.Delay.Value-want) < 1e-13 && math.Abs(got.LeastDelay-want) < 1e-13 && got.Jitter.Value == 0) {
				t.Errorf("f%d takes %v to %v with a jitter of %v, want %v", i, got.LeastDelay, got.Delay.Value, got.Jitter.Value, want)
			}
		}
	})
}

// Every frame has its latency as its budget, so no move can truly pass. Only
// where a last port opens later is no window missed: its frames just wait.
func TestMovingAPortOfAnExactScheduleIsCaught(t *testing.T) {
	forSchedules(t, 3, 3, 4, func(t *testing.T, s *schedule) {
		for _, port := range s.ports() {
			for _, by := range []int{-100, 100} {
				t.Run(fmt.Sprint(port, by), func(t *testing.T) {
					text := s.moving(port, by).text()
					findings := errorsIn(t, text)
					waits := by > 0 && strings.Contains(port, "->e")
					if said := fmt.Sprint(findings); len(findings) == 0 || !waits && !strings.Contains(said, "closes 100ns too soon") {
						t.Fatalf("no window is missed by 100ns: %s", said)
					}
					if !slices.ContainsFunc(findings, func(f checker.Finding) bool {
						return slices.ContainsFunc(f.Fixes, func(fix checker.Fix) bool { return len(errorsIn(t, apply(t, text, fix))) == 0 })
					}) {
						t.Errorf("no fix passes: %v", findings)
					}
				})
			}
		}
	})
}

// Frames that have missed a window go on to take those of others, and to miss more.
func TestTheFirstMissIsNamedInABusyRing(t *testing.T) {
	s := newSchedule(1, asRing, 8, 250)
	for by, want := range map[int]string{-100: "open the gates 100ns later: move s0->s1 to offset 0", 100: "open the gates 100ns sooner: move s0->s1 to offset 0"} {
		findings := errorsIn(t, s.moving("s0->s1", by).text())
		if len(findings) == 0 || len(findings[0].Fixes) == 0 || findings[0].Fixes[0].Message != want {
			t.Fatalf("the first of %d findings lacks the fix %q: %v", len(findings), want, findings[:min(len(findings), 1)])
		}
		for _, f := range findings {
			if f.Rule == "local-stability" && !strings.Contains(f.Message, "closes 100ns too soon") {
				t.Errorf("moved by %d: %s", by, f.Message)
			}
		}
	}
}

func apply(t *testing.T, text []byte, fix checker.Fix) []byte {
	t.Helper()
	var edits []schema.Edit
	for _, edit := range fix.Edits {
		edits = append(edits, schema.Edit(edit))
	}
	changed, err := schema.ApplyEdits(text, edits)
	if err != nil {
		t.Fatal(err)
	}
	return changed
}
