package files

import (
	"errors"
	"os"
	"testing"
)

func TestIsOutside(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, folder := range []string{"repo/.git", "repo/nets", "repo-2", "other/.git", "other/nets"} {
		if err := os.MkdirAll(folder, 0o700); err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(os.Symlink("../other", "repo/out"), os.Symlink("repo", "in"), os.Symlink(".git", "repo/g")); err != nil {
		t.Skip(err)
	}
	from := Source{Roots: []string{RootOf("repo/nets")}}
	for _, test := range []struct {
		spec, file string
		outside    bool
	}{
		{"repo/nets/a", "repo/t", false},
		{"repo/nets/a", "in/t", false},
		{"repo/nets/a", "repo-2/t", true},
		{"repo/nets/a", "repo/out/t", true},
		{"repo/nets/a", "repo/.git/config", true},
		{"repo/nets/a", "repo/g/config", true},
		// A link does not vouch for where it leads, but a path of the user's does.
		{"repo/out/nets/a", "other/nets/t", true},
		{"in/out/nets/a", "other/nets/t", true},
		{"other/nets/a", "other/t", false},
		{"repo-2/a", "repo-2/t", false},
		{"repo-2/a", "t", true},
	} {
		if got := from.Around(test.spec).IsOutside(test.file); got != test.outside {
			t.Errorf("for %s, %s is outside: %t", test.spec, test.file, got)
		}
	}
	if (Source{}).Around("repo/a").IsOutside("t") {
		t.Error("a source without roots has an outside")
	}
}
