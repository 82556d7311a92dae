package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nclint/cmd/nclint/internal/git"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
)

// findChanged gives the specs that a commit affects. The paths are those that
// pre-commit names, which leave out deleted files and submodules.
func (a *app) findChanged(ctx context.Context, p *project.Project, paths []string) project.Selection {
	here := p.Absolute(".")
	top, found := files.RepositoryOf(here)
	if !found {
		return p.FindAffected(ctx, paths)
	}
	pending, err := git.FindPending(ctx, top)
	if err != nil {
		a.log.Warn().Msg("deleted files and submodules are not looked at: " + printable.Text(err.Error()))
	}
	fromHere := func(path string) string {
		relative, _ := filepath.Rel(here, path) // Both are in one repository.
		return relative
	}
	for _, path := range pending.Paths {
		if !project.HasSpecName(path) || !slices.Contains(pending.Adrift, path) {
			paths = append(paths, fromHere(path))
		}
	}
	selection := p.FindAffected(ctx, paths)
	for _, path := range pending.Adrift {
		if reader := p.DependentOf(ctx, fromHere(path)); reader != "" {
			selection.Errors = append(selection.Errors, adriftError(fromHere(path), reader))
		}
	}
	return selection
}

func adriftError(path, reader string) error {
	if files.IsFolder(path) {
		return fmt.Errorf("cannot check %s: submodule %s is not checked out at the commit that git records for it; run git submodule update, or git add it", reader, path)
	}
	return fmt.Errorf("cannot check %s: it needs %s, which git drops but the disk still has; delete the file, or git add it again", reader, path)
}

// markChangedFiles keeps a file whose name starts with a dash from being read
// as flags, after --changed. A hook cannot put -- before the files, since its
// user's own args come between.
func markChangedFiles(args []string) []string {
	start := slices.Index(args, "--changed")
	if start < 0 {
		return args
	}
	marked := slices.Clone(args)
	// A hook's files come last, and all exist. Before them, a name without a dot
	// or a slash is a flag even if a file has that name too.
	amongFiles := true
	for k := len(args) - 1; k > start; k-- {
		if _, err := os.Lstat(args[k]); err != nil {
			amongFiles = false
		} else if strings.HasPrefix(args[k], "-") && (amongFiles || strings.ContainsAny(args[k], "./")) {
			marked[k] = "./" + args[k]
		}
	}
	return marked
}
