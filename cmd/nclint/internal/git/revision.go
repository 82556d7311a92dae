package git

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"nclint/internal/files"
)

// A Revision is the files of a commit, and how the working tree differs from
// them. All its paths are absolute, and are those of the working tree.
type Revision struct {
	// Name is the user's, and Commit the hash that it stands for.
	Name, Commit string
	// Root is the top of the working tree, free of symbolic links.
	Root string

	files   map[string]file
	changed map[string]bool
	// lacking holds the submodules whose files cannot be listed, with their commits.
	lacking      map[string]string
	repositories []*repository
}

type file struct {
	repository *repository
	hash       string
	link       bool
}

const linkMode, submoduleMode = "120000", "160000"

// Open finds a revision in the repository of the working folder.
func Open(ctx context.Context, name string) (*Revision, error) {
	top, err := locate(ctx)
	if err != nil {
		return nil, err
	}
	commit, err := top.commit(ctx, name)
	if err != nil {
		return nil, err
	}
	r := &Revision{Name: name, Commit: commit, Root: top.folder, files: map[string]file{}, changed: map[string]bool{}, lacking: map[string]string{}}
	if err := r.gather(ctx, top, commit); err != nil {
		return nil, fmt.Errorf("cannot list the files of %s, which a clone made with --filter may lack: %w", name, err)
	}
	return r, nil
}

// Close ends the processes that reading has started.
func (r *Revision) Close() {
	for _, repository := range r.repositories {
		repository.close()
	}
}

// Files are those of the commit and of its submodules, links included.
func (r *Revision) Files() []string { return slices.Sorted(maps.Keys(r.files)) }

// Changed are the files that may have been edited, added or deleted since.
// They include those that git would track if it were told to.
func (r *Revision) Changed() []string { return slices.Sorted(maps.Keys(r.changed)) }

// Whole says whether the files of every submodule are known.
func (r *Revision) Whole() bool { return len(r.lacking) == 0 }

// IsLink says whether the commit holds a symbolic link at a path.
func (r *Revision) IsLink(path string) bool { return r.files[path].link }

// Label names a file of the commit as git does: REV:path.
func (r *Revision) Label(path string) string {
	if relative, ok := files.Below(r.Root, path); ok {
		return r.Name + ":" + filepath.ToSlash(relative)
	}
	return path
}

func (r *Revision) gather(ctx context.Context, from *repository, commit string) error {
	r.repositories = append(r.repositories, from)
	entries, err := from.list(ctx, "ls-tree", "-r", "-z", "--full-tree", commit)
	if err != nil {
		return err
	}
	if err := r.gatherChanges(ctx, from, commit); err != nil {
		return err
	}
	for _, entry := range entries {
		head, name, _ := strings.Cut(entry, "\t")
		mode, hash, path := head[:len(linkMode)], head[strings.LastIndexByte(head, ' ')+1:], filepath.Join(from.folder, name)
		switch {
		case !filepath.IsLocal(name):
		case mode != submoduleMode:
			r.files[path] = file{from, hash, mode == linkMode}
		case !files.Exists(filepath.Join(path, ".git")) && !r.changed[path]:
			// It is not checked out, so neither side has its files.
		case files.Exists(filepath.Join(path, ".git")) && r.gather(ctx, &repository{folder: path, submodule: true}, hash) == nil:
			delete(r.changed, path)
		default:
			r.lacking[path] = hash
		}
	}
	return ctx.Err()
}

// gatherChanges uses diff-index, since diff and status write to the index.
func (r *Revision) gatherChanges(ctx context.Context, from *repository, commit string) error {
	names, err := from.list(ctx, "diff-index", "-z", "--name-only", "--no-renames", "--ignore-submodules=dirty", commit, "--")
	if err != nil {
		return err
	}
	for _, name := range names {
		r.changed[filepath.Join(from.folder, name)] = true
	}
	tagged, err := from.list(ctx, "ls-files", "-z", "-v", "--cached", "--others", "--exclude-standard")
	for _, entry := range tagged {
		switch tag, path := rune(entry[0]), filepath.Join(from.folder, entry[len("H "):]); {
		case unicode.ToUpper(tag) == 'S' && !files.Exists(path):
			delete(r.changed, path) // A sparse checkout leaves it out.
		case tag != 'H':
			r.changed[path] = true // It is untracked, or git was told not to look at it.
		}
	}
	return err
}
