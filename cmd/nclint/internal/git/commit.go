package git

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"nclint/internal/wording"
)

// locate finds the repository of the working folder.
func locate(ctx context.Context) (*repository, error) {
	const otherwise = "to compare two files, use nclint diff OLD NEW"
	top, err := new(repository).run(ctx, "rev-parse", "--show-toplevel")
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New("--base needs git, which is not on the PATH; " + otherwise)
	case err != nil && strings.Contains(err.Error(), "not a git repository"):
		return nil, errors.New("--base needs a git repository, and this folder is in none; " + otherwise)
	case err != nil:
		return nil, err
	}
	folder, err := filepath.EvalSymlinks(top)
	return &repository{folder: folder}, err
}

// commit gives the hash of the commit that a user's words stand for.
func (r *repository) commit(ctx context.Context, name string) (string, error) {
	quoted := wording.Quote(name)
	if name == "" || name[0] == '-' || name[0] == '^' {
		return "", fmt.Errorf("%s is no revision; give a branch, a tag or a commit, as in --base main", quoted)
	}
	if hash, found := r.lookUp(ctx, name); found {
		return hash, nil
	}
	_, remote := r.lookUp(ctx, "origin/"+name)
	shallow, err := r.run(ctx, "rev-parse", "--is-shallow-repository")
	switch {
	case err != nil:
		return "", err
	case remote:
		return "", fmt.Errorf("git knows no commit %s; %s", quoted, wording.DidYouMean("origin/"+name))
	case strings.Contains(name, ".."):
		return "", fmt.Errorf(`%s is a range, not one commit; for the point where a branch began, use --base "$(git merge-base main HEAD)"`, quoted)
	case shallow == "true":
		return "", fmt.Errorf("git knows no commit %s in this shallow clone; fetch it first, or clone with the whole history (fetch-depth: 0 on GitHub, GIT_DEPTH: 0 on GitLab)", quoted)
	default:
		return "", fmt.Errorf("git knows no commit %s; check the name, or fetch it first", quoted)
	}
}

// lookUp takes two steps, as a name such as :/words would swallow a suffix.
func (r *repository) lookUp(ctx context.Context, name string) (hash string, found bool) {
	hash, err := r.run(ctx, "rev-parse", "--verify", "--quiet", name)
	if err == nil {
		hash, err = r.run(ctx, "rev-parse", "--verify", "--quiet", hash+"^{commit}")
	}
	return hash, err == nil
}
