package schema_test

import (
	"errors"
	"os"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"nclint/internal/files"
	"nclint/schema"
)

const handedOver = module + `
-- specs/ignores.cue --
// nclint:ignore missing-budget not yet known
import "example.com/plant/lib"
servers: s: {rate: lib.fast, reorders: true}
// nclint:ignore flow-delay on trial
for name in ["a", "b"] {
	flows: (name): {path: ["s"], rate: "1Mbps", burst: "1kB", priority: 3}
}
flows: camera: lib.#Camera & {path: ["s"], budget: backlog: "1MB"} // nclint:ignore flow-backlog
`

func TestASpecThatIsHandedOverStaysTheSame(t *testing.T) {
	for _, name := range []string{"specs/ring.cue", "specs/ignores.cue"} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := txtar.Write(txtar.Parse([]byte(handedOver)), "."); err != nil {
				t.Fatal(err)
			}
			data, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			want, wantEditor := editorOf(t, name, data)
			tree, err := schema.From(files.Source{}).Evaluate(t.Context(), name, data)
			if err != nil {
				t.Fatal(err)
			}

			// Without its text or its imports, the spec cannot be evaluated anew.
			t.Chdir(t.TempDir())
			got, err := schema.From(files.Source{}).ParseEvaluated(t.Context(), name, func() ([]byte, error) { return tree, nil })
			if err != nil {
				t.Fatal(err)
			}
			skipOrigin := cmp.FilterPath(func(path cmp.Path) bool { return path.Last().String() == ".origin" }, cmp.Ignore())
			if diff := cmp.Diff(want, got, skipOrigin, cmp.Exporter(func(reflect.Type) bool { return true })); diff != "" {
				t.Error(diff)
			}

			editor, err := schema.NewEditor(got)
			if err != nil {
				t.Fatal(err)
			}
			for _, c := range []struct {
				change  schema.Change
				refused bool
			}{
				{schema.Change{Path: []string{"flows", "camera", "budget", "backlog"}, Value: "2MB"}, false},
				{schema.Change{Path: []string{"flows", "camera", "rate"}, Value: "4Mbps", Alone: true}, false},
				// The imported definition fixes this one.
				{schema.Change{Path: []string{"flows", "camera", "burst"}, Value: "1kB", Alone: true}, true},
			} {
				wantEdits, _ := wantEditor.Edits([]schema.Change{c.change})
				edits, err := editor.Edits([]schema.Change{c.change})
				if (err != nil) != c.refused || !cmp.Equal(edits, wantEdits) {
					t.Errorf("%v gives %v and %v, want %v", c.change, edits, err, wantEdits)
				}
			}
		})
	}
}

func TestCUEWithAMistakeIsNotHandedOver(t *testing.T) {
	tree, err := schema.From(files.Source{}).Evaluate(t.Context(), "a.cue", []byte("name: 1 & 2\nflowz: {}\n"))
	if invalid, ok := errors.AsType[*schema.InvalidError](err); !ok || tree != nil || len(invalid.Problems) < 2 {
		t.Errorf("got %v, want the mistakes of both lines", err)
	}
}
