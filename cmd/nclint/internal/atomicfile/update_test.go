package atomicfile_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"nclint/cmd/nclint/internal/atomicfile"
)

func TestApplyMakesAllUpdatesOrNone(t *testing.T) {
	for second, want := range map[string]string{"old": "new", "saved meanwhile": "old"} {
		folder := t.TempDir()
		a, b := filepath.Join(folder, "a"), filepath.Join(folder, "b")
		if err := errors.Join(os.WriteFile(a, []byte("old"), 0o600), os.WriteFile(b, []byte(second), 0o600)); err != nil {
			t.Fatal(err)
		}
		err := atomicfile.Apply([]atomicfile.Update{{a, []byte("old"), []byte("new")}, {b, []byte("old"), []byte("new")}})
		if got, _ := os.ReadFile(a); string(got) != want || errors.Is(err, atomicfile.ErrChanged) != (want == "old") {
			t.Errorf("with %q in the second file, the first holds %q; the error is %v", second, got, err)
		}
		if left, _ := os.ReadDir(folder); len(left) != 2 {
			t.Errorf("the folder holds %v", left)
		}
	}
}
