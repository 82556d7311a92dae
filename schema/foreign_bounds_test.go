package schema_test

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"nclint/checker"
	"nclint/schema"
)

func TestForeignFilesHaveTheirToolsDelays(t *testing.T) {
	files := readArchive(t, "testdata/foreign/delays.txtar").Files
	for i := 0; i < len(files); i += 2 {
		t.Run(files[i].Name, func(t *testing.T) {
			var want map[string]float64
			if err := json.Unmarshal(files[i+1].Data, &want); err != nil {
				t.Fatal(err)
			}
			original, converted := checkRoundTrip(t, files[i].Name, string(files[i].Data))
			for _, network := range []*schema.Network{original, converted} {
				if network.Unmodelled != nil {
					t.Errorf("not modelled: %v", network.Unmodelled)
				}
				analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
				if err != nil {
					t.Fatal(err)
				}
				got := map[string]float64{}
				for f, flow := range network.Flows {
					if _, listed := want[flow.Name]; listed {
						got[flow.Name] = analysis.Flows[f].Delay.Value
					}
				}
				if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
					t.Errorf("(-want +got):\n%s", diff)
				}
			}
		})
	}
}
