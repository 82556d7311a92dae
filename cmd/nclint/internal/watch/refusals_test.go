package watch

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fsnotify/fsnotify"
)

// A refusing notifier cannot watch one folder.
type refusing struct {
	notifier
	folder string
	err    error
}

func (r refusing) Add(folder string) error {
	if folder == r.folder {
		return r.err
	}
	return r.notifier.Add(folder)
}

func TestSaysWhatCannotBeWatched(t *testing.T) {
	for name, test := range map[string]struct {
		path, folder string
		err          error
		want         string
	}{
		"the file's folder":   {"work/nets/a.nc.yaml", "work/nets", fs.ErrPermission, "permission denied"},
		"a searched folder":   {"work/nets", "work/nets", syscall.ENOSPC, "max_user_watches"},
		"a config's folder":   {"work/nets/a.nc.yaml", ".", fs.ErrPermission, "permission denied"},
		"a policy's folder":   {"work/nets/a.nc.yaml", "team", fs.ErrPermission, "permission denied"},
		"a link's target":     {"work/nets/a.nc.yaml", "store", fs.ErrPermission, "permission denied"},
		"a link on the way":   {"work/nets/a.nc.yaml", "between", fs.ErrPermission, "permission denied"},
		"a config's place":    {"work/nets/a.nc.yaml", "work", syscall.ENOSPC, "max_user_watches"},
		"a closed folder":     {"work/nets", "work", fs.ErrPermission, ""},
		"an unrelated folder": {"work/nets/a.nc.yaml", "..", syscall.ENOSPC, ""},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, patience, test.path)
			d.write(".nclint.yaml", "policies: [team/hops.cue]")
			d.write("team/hops.cue", `policy: {name: "hops", message: "short paths"}, flows: [_]: hops: <=5`)
			d.write("store/real.yaml", clean)
			d.must(os.MkdirAll("work/nets", 0o777))
			d.must(os.Mkdir("between", 0o777))
			if err := os.Symlink("../store/real.yaml", "between/link"); err != nil {
				t.Skip(err)
			}
			d.must(os.Symlink("../../between/link", "work/nets/a.nc.yaml"))
			folder := d.watcher.NewLinter().Project.Absolute(filepath.FromSlash(test.folder))
			system, err := fsnotify.NewWatcher()
			d.must(err)
			t.Cleanup(func() { d.must(system.Close()) })
			d.start(func(ctx context.Context) error {
				return d.watcher.follow(ctx, newSession(d.watcher, refusing{system, folder, test.err}), system.Events, system.Errors)
			})
			if test.want == "" {
				d.await("work/nets/a.nc.yaml[]")
				return
			}
			got := d.await("work/nets/a.nc.yaml[] !").Report.Failures[0].Message
			if !strings.HasPrefix(got, "cannot watch "+folder+",") || !strings.Contains(got, test.want) {
				t.Errorf("got %s", got)
			}
			if test.folder != "store" {
				d.replace("store/real.yaml", late)
				d.await("work/nets/a.nc.yaml[flow-delay] !")
			}
		})
	}
}
