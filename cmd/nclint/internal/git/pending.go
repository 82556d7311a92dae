package git

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nclint/internal/files"
)

// Pending is the part of a commit that pre-commit does not tell a hook of. Its
// paths are absolute.
type Pending struct {
	// Paths are the deleted files, the old names of renamed ones, and the changed submodules.
	Paths []string
	// Adrift are those of the Paths that the disk does not show as they are
	// committed: a file that is still there, or a submodule at another commit.
	Adrift []string
}

// FindPending looks at what is staged in the working tree with this top folder
// or, if pre-commit names a range of commits as it does for a push, at that.
func FindPending(ctx context.Context, top string) (Pending, error) {
	r := &repository{folder: top}
	comparison := r.pendingComparison(ctx)
	if comparison == nil {
		return Pending{}, ctx.Err()
	}
	records, err := r.list(ctx, append(comparison, "--raw", "-z", "--no-abbrev", "--no-renames", "--ignore-submodules=none", "--")...)
	if err != nil {
		return Pending{}, err
	}
	var pending Pending
	for record := range slices.Chunk(records, 2) {
		// The head has both modes, both hashes and a letter.
		head := strings.Fields(record[0])
		path := filepath.Join(top, record[1])
		var adrift bool
		switch {
		case head[4] == "D":
			info, err := os.Lstat(path)
			adrift = err == nil && !info.IsDir()
		case head[1] == submoduleMode:
			adrift = isAtOtherCommit(ctx, path, head[3])
		default:
			continue
		}
		pending.Paths = append(pending.Paths, path)
		if adrift {
			pending.Adrift = append(pending.Adrift, path)
		}
	}
	return pending, nil
}

// pendingComparison is nil before the first commit, which can delete nothing.
func (r *repository) pendingComparison(ctx context.Context) []string {
	from := os.Getenv("PRE_COMMIT_FROM_REF")
	to := os.Getenv("PRE_COMMIT_TO_REF")
	if from != "" && to != "" {
		fork, err := r.run(ctx, "merge-base", "--end-of-options", from, to)
		if end, found := r.lookUp(ctx, to); found && err == nil {
			return []string{"diff-tree", "-r", fork, end}
		}
	}
	head, err := r.run(ctx, "rev-parse", "--verify", "--quiet", "HEAD")
	if err != nil && !strings.HasPrefix(err.Error(), gitSays) {
		return nil
	}
	return []string{"diff-index", "--cached", cmp.Or(head, "HEAD")}
}

// isAtOtherCommit is false for a submodule that is not checked out, as reading its files fails.
func isAtOtherCommit(ctx context.Context, folder, commit string) bool {
	if !files.Exists(filepath.Join(folder, ".git")) {
		return false
	}
	head, _ := (&repository{folder: folder, submodule: true}).lookUp(ctx, "HEAD")
	return head != commit
}
