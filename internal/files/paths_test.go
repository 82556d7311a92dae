package files_test

import (
	"path/filepath"
	"testing"

	"nclint/internal/files"
)

func TestOnlyWhatIsInAFolderIsBelowIt(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "a")
	for step, want := range map[string]bool{".": true, "b": true, "..b": true, "..": false, "../ab": false} {
		relative, ok := files.Below(folder, filepath.Join(folder, step))
		if ok != want || ok && relative != step {
			t.Errorf("%s gives %q and %v", step, relative, ok)
		}
	}
}
