package checker_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/rules"
)

// periodicLine has flows with tight budgets along a line of FIFO servers.
func periodicLine(random *rand.Rand) string {
	text := "scheduler: fifo\nservers: {s0: &s {rate: 100Mbps}, s1: *s, s2: *s, s3: *s, s4: *s}\nflows:\n"
	for i := range 10 {
		first := random.IntN(3)
		path := []string{"s0", "s1", "s2", "s3", "s4"}[first : first+2+random.IntN(4-first)]
		text += fmt.Sprintf("  f%d: {path: [%s], period: 1ms, max_packet: %dB, budget: {delay: %dus}}\n",
			i, strings.Join(path, ", "), 100+random.IntN(1000), 500+random.IntN(1000))
	}
	return text
}

func TestQuickFindsEveryBudgetThatCheckDoes(t *testing.T) {
	forSeeds(t, 20, func(t *testing.T, random *rand.Rand) {
		network := parse(t, periodicLine(random))
		solved, err := checker.Solve(t.Context(), network, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		quick, errQuick := solved.Quick().Findings(rules.All())
		early, errEarly := solved.Findings(rules.All())
		full, errFull := checker.Check(t.Context(), network, rules.All(), checker.Options{})
		if err := errors.Join(errQuick, errEarly, errFull); err != nil || len(early) != len(full) {
			t.Fatalf("%d early findings for %d: %v", len(early), len(full), err)
		}
		for k, finding := range full {
			if early[k].Message != finding.Message || finding.Goal != nil && early[k].Fixes != nil {
				t.Errorf("%+v comes early as %+v", finding, early[k])
			}
			if !slices.ContainsFunc(quick, func(q checker.Finding) bool { return q.Subject == finding.Subject && q.Measure >= finding.Measure }) {
				t.Errorf("the quick findings lack %q", finding.Message)
			}
		}
		if solved.Quick().Quick() != nil {
			t.Error("what is quick has programs still")
		}
	})
}
