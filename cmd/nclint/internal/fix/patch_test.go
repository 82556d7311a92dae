package fix_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/cmd/nclint/internal/fix"
	"nclint/schema"
)

func TestPatchNoticesAFileThatWasSavedMeanwhile(t *testing.T) {
	const spec = "servers: {s: {rate: 1Gbps}}\nflows: {f: {path: [s], rate: 1Mbps, burst: 1kB}}\n"
	for saved, stale := range map[string]bool{spec: false, strings.ReplaceAll(spec, "\n", "\r\n"): false, spec + "# new\n": true} {
		name := filepath.Join(t.TempDir(), "a.nc.yaml")
		network, err := schema.Parse(t.Context(), name, []byte(spec))
		if err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(saved), 0o600); err != nil {
			t.Fatal(err)
		}
		edit := schema.Edit{Span: network.Flows[0].Arrival[0].Burst.Span, Text: "2kB"}
		patch, err := fix.NewPatch(fix.AsWritten(network), &checker.Repair{Edits: []schema.Edit{edit}})
		if err != nil {
			t.Fatal(err)
		}
		if got := string(patch.Updates[0].New); (patch.Stale == name) != stale || !stale && got != strings.Replace(saved, "1kB", "2kB", 1) {
			t.Errorf("after saving %q: stale %q, new text %q", saved, patch.Stale, got)
		}
	}
}
