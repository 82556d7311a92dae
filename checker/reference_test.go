package checker_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"nclint/checker"
)

// expectations is a *.want.json file, whose values were computed apart from nclint.
type expectations struct {
	Spec   string
	Checks []struct {
		Method        checker.Method
		Stability     checker.Stability
		Flags, Silent []string
		Equal         map[string]reference
		AtMost        map[string]reference `json:"at_most"`
		AtLeast       map[string]reference `json:"at_least"`
		MeanRatio     struct {
			Max     float64
			Against map[string]float64
		} `json:"mean_ratio"`
	}
}

// A reference is a value, or null where there is no finite bound.
type reference float64

func (r *reference) UnmarshalJSON(text []byte) error {
	*r = reference(unbounded) // Null leaves it so.
	return json.Unmarshal(text, (*float64)(r))
}

func TestReferenceValues(t *testing.T) {
	files, err := filepath.Glob("testdata/reference/*.want.json")
	if err != nil || len(files) == 0 {
		t.Fatalf("no reference files: %v", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			var want expectations
			if err := json.Unmarshal(read(t, file), &want); err != nil {
				t.Fatal(err)
			}
			spec := string(read(t, filepath.Join(filepath.Dir(file), want.Spec)))
			for _, check := range want.Checks {
				got := analyze(t, spec, check.Method)
				if check.Stability != "" && got.Stability != check.Stability {
					t.Errorf("%s: stability is %s, want %s", check.Method, got.Stability, check.Stability)
				}
				requireRules(t, spec, check.Flags, check.Silent)
				compare := func(relation string, values map[string]reference, holds func(got, want float64) bool) {
					for name, value := range values {
						if !holds(got.value(name), float64(value)) {
							t.Errorf("%s: %s is %v, want %s %v", check.Method, name, got.value(name), relation, value)
						}
					}
				}
				compare("equal to", check.Equal, func(got, want float64) bool { return near(got, want, 1e-6) })
				compare("at most", check.AtMost, func(got, want float64) bool { return got <= want*(1+1e-6) })
				compare("at least", check.AtLeast, func(got, want float64) bool { return got >= want*(1-1e-9) })
				mean := 0.0
				for name, value := range check.MeanRatio.Against {
					mean += got.value(name) / value / float64(len(check.MeanRatio.Against))
				}
				if !(mean <= check.MeanRatio.Max) {
					t.Errorf("%s: mean ratio is %v, want at most %v", check.Method, mean, check.MeanRatio.Max)
				}
			}
		})
	}
}

func requireRules(t *testing.T, spec string, flags, silent []string) {
	t.Helper()
	names := slices.Concat(flags, silent)
	if len(names) == 0 {
		return
	}
	findings := check(t, spec)
	for _, rule := range names {
		if got := slices.ContainsFunc(findings, func(f checker.Finding) bool { return f.Rule == rule }); got != slices.Contains(flags, rule) {
			t.Errorf("%s has a finding: %t, want the opposite", rule, got)
		}
	}
}

func read(t *testing.T, file string) []byte {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return data
}
