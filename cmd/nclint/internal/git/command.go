// Package git reads what a repository held at a revision. It runs only commands
// of the git program that write nothing, and lets none of them use the network.
package git

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// gitSays starts the error of a command that has said why it failed.
const gitSays = "git says: "

// A repository is a working tree: the user's, or that of a submodule.
type repository struct {
	folder    string
	submodule bool
	// blobs is nil until a file is read.
	blobs *blobReader
}

func (r *repository) command(ctx context.Context, args ...string) *exec.Cmd {
	// A file monitor is a hook or a daemon, which git would start.
	cmd := exec.CommandContext(ctx, "git", append([]string{"-c", "core.fsmonitor="}, args...)...)
	cmd.Dir = r.folder
	// A hook's variables tell of the outer repository, and GIT_DIR alone would
	// make the working folder pass for the top.
	var misleading []string
	if r.submodule {
		misleading = []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"}
	} else if os.Getenv("GIT_WORK_TREE") == "" {
		misleading = []string{"GIT_DIR"}
	}
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		name, _, _ := strings.Cut(setting, "=")
		return slices.Contains(misleading, name)
	})
	// A partial clone fetches what it lacks. Older versions of git know only the second way to stop that.
	cmd.Env = append(cmd.Env, "GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=", "GIT_OPTIONAL_LOCKS=0", "LC_ALL=C")
	return cmd
}

// run gives a command's output, without the end of its last line.
func (r *repository) run(ctx context.Context, args ...string) (string, error) {
	output, err := r.command(ctx, args...).Output()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		err = errors.New(gitSays + strings.TrimPrefix(strings.Join(strings.Fields(string(exit.Stderr)), " "), "fatal: "))
	}
	return strings.TrimSuffix(string(output), "\n"), err
}

// list gives the records of a command that was given -z.
func (r *repository) list(ctx context.Context, args ...string) ([]string, error) {
	output, err := r.run(ctx, args...)
	return strings.FieldsFunc(output, func(c rune) bool { return c == 0 }), err
}
