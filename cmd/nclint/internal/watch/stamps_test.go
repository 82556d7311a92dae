//go:build unix

package watch

import (
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// obeyPermissions makes root, who may read anything, someone else for the test.
func obeyPermissions(t *testing.T) {
	const nobody = 65534
	if os.Geteuid() != 0 {
		return
	}
	if err := syscall.Seteuid(nobody); err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() {
		if err := syscall.Seteuid(0); err != nil {
			panic(err)
		}
	})
}

func tabled(t *testing.T) *desk {
	d := newDesk(t, patience, ".")
	d.write(".nclint.yaml", "rules: {utilization: off}")
	d.write("nets/a.nc.yaml", clean+"tables: [more.csv]\n")
	d.write("nets/more.csv", "name,path,rate,burst\ng,s,1Mbps,1kB\n")
	d.write("z.nc.yaml", clean)
	return d
}

func TestPermissionsAloneStartNoRun(t *testing.T) {
	d := tabled(t)
	d.write("nets/b.nc.yaml", late[:20])
	d.start(d.watcher.Run)
	d.await("nets/a.nc.yaml[] nets/b.nc.yaml[schema] z.nc.yaml[]")
	for _, path := range []string{".", ".nclint.yaml", "nets", "nets/a.nc.yaml", "nets/b.nc.yaml", "nets/more.csv"} {
		d.must(os.Chmod(path, 0o750))
	}
	d.replace("z.nc.yaml", late)
	update := d.await("nets/a.nc.yaml[] nets/b.nc.yaml[schema] z.nc.yaml[flow-delay]")
	if update.Run != 2 || !slices.Equal(update.Checked, []string{"z.nc.yaml"}) {
		t.Errorf("run %d checked %v", update.Run, update.Checked)
	}
}

func TestWhatBecomesUnreadableOrReadableIsCheckedAgain(t *testing.T) {
	obeyPermissions(t)
	const open = "nets/a.nc.yaml[] z.nc.yaml[]"
	for path, closed := range map[string]string{
		"nets/a.nc.yaml": open + " !",
		"nets/more.csv":  "nets/a.nc.yaml[schema] z.nc.yaml[]",
		".nclint.yaml":   open + " !",
		"nets":           "z.nc.yaml[] !",
	} {
		t.Run(path, func(t *testing.T) {
			d := tabled(t)
			d.must(os.Chmod(path, 0))
			d.start(d.watcher.Run)
			for range 2 {
				d.await(closed)
				d.must(os.Chmod(path, 0o700))
				d.await(open)
				d.must(os.Chmod(path, 0))
			}
			d.must(os.Chmod(path, 0o700))
		})
	}
}

func TestSaveAmidChangesOfAttributesIsSeen(t *testing.T) {
	d := newDesk(t, patience, ".")
	d.write("a.nc.yaml", clean)
	d.start(d.watcher.Run)
	d.await("a.nc.yaml[]")
	info, err := os.Stat("a.nc.yaml")
	d.must(err)

	// The size and the time end up as they were.
	d.must(os.Chmod("a.nc.yaml", 0o600))
	d.write("a.nc.yaml", strings.Replace(clean, "1ms", "1us", 1))
	d.must(os.Chtimes("a.nc.yaml", time.Time{}, info.ModTime()))
	d.await("a.nc.yaml[flow-delay]")

	d.must(os.Chtimes("a.nc.yaml", time.Now(), info.ModTime().Add(time.Hour)))
	d.await("a.nc.yaml[flow-delay]")
}
