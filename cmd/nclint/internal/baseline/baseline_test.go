package baseline

import (
	"os"
	"path/filepath"
	"testing"

	"nclint/checker"
	"nclint/schema"
)

func TestFindingsOfOneSubjectKeepTheirOwnBudgets(t *testing.T) {
	path := filepath.Join(t.TempDir(), "known.json")
	const text = `{"version": 1, "findings": [
  {"file":"a","rule":"r","subject":"s","measure":3,"limits":{"budget":1}},
  {"file":"a","rule":"r","subject":"s","measure":3,"limits":{"budget":2}}]}`
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	known, err := Open(path, false)
	if err != nil {
		t.Fatal(err)
	}
	for _, budget := range []float64{2, 1} {
		finding := checker.Finding{Rule: "r", Subject: "s", Measure: 3, Goal: &checker.Goal{Budget: &schema.Quantity{Value: budget}}}
		if !known.Accepts(filepath.Join(filepath.Dir(path), "a"), nil, finding) {
			t.Errorf("the finding with budget %g fails", budget)
		}
	}
}

func TestAnyChangeOfAnUnknownOptionCounts(t *testing.T) {
	for is, want := range map[float64]bool{1: true, 2: false, 3: true} {
		if _, got := (limits{"other": 2}).tightened(limits{"other": is}); got != want {
			t.Errorf("from 2 to %g: got %v", is, got)
		}
	}
}
