package watch

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"nclint/cmd/nclint/internal/lint"

	"github.com/fsnotify/fsnotify"
)

func TestEveryWayOfSaving(t *testing.T) {
	for _, path := range []string{".", "a.nc.yaml"} {
		t.Run(path, func(t *testing.T) {
			d := newDesk(t, patience, path)
			d.write("a.nc.yaml", clean)
			d.start(d.watcher.Run)
			d.await("a.nc.yaml[]")

			d.write("a.nc.yaml", late)
			d.await("a.nc.yaml[flow-delay]")
			d.replace("a.nc.yaml", clean)
			d.await("a.nc.yaml[]")
			d.must(os.Remove("a.nc.yaml"))
			d.await("!")
			d.write("a.nc.yaml", late)
			d.await("a.nc.yaml[flow-delay]")
			for range 300 {
				d.write("a.nc.yaml", late)
			}
			d.write("a.nc.yaml", clean)
			d.await("a.nc.yaml[]")
		})
	}
}

func TestOnlyWhatChangedIsChecked(t *testing.T) {
	d := newDesk(t, patience, ".")
	d.write("a.nc.yaml", clean)
	d.write("sub/b.nc.yaml", late)
	d.start(d.watcher.Run)
	d.await("a.nc.yaml[] sub/b.nc.yaml[flow-delay]")

	d.write("notes.txt", "nothing to do with it")
	d.replace("a.nc.yaml", late)
	update := d.await("a.nc.yaml[flow-delay] sub/b.nc.yaml[flow-delay]")
	if update.Run != 2 || !slices.Equal(update.Checked, []string{"a.nc.yaml"}) {
		t.Errorf("run %d checked %v", update.Run, update.Checked)
	}
	var line bytes.Buffer
	d.must(update.WriteJSON(&line))
	if got := line.String(); strings.Count(got, "\n") != 1 || !strings.HasSuffix(got, `"run":2,"checked":["a.nc.yaml"],"new":1,"fixed":0}`+"\n") {
		t.Errorf("JSON is %s", got)
	}

	d.replace("sub/.nclint.yaml", "rules: {flow-delay: off}")
	if update := d.await("a.nc.yaml[flow-delay] sub/b.nc.yaml[]"); len(update.Checked) != 1 {
		t.Errorf("checked %v", update.Checked)
	}
}

func TestHalfWrittenFileFixesNothing(t *testing.T) {
	d := newDesk(t, patience, ".")
	d.write("a.nc.yaml", late)
	d.start(d.watcher.Run)
	d.await("a.nc.yaml[flow-delay]")
	d.replace("a.nc.yaml", late[:20])
	if update := d.await("a.nc.yaml[schema]"); len(update.New) != 1 || len(update.Fixed) != 0 {
		t.Errorf("new %v, fixed %v", update.New, update.Fixed)
	}
	d.replace("a.nc.yaml", late)
	if update := d.await("a.nc.yaml[flow-delay]"); len(update.New) != 0 || len(update.Fixed) != 1 || update.Fixed[0].Rule != "schema" {
		t.Errorf("new %v, fixed %v", update.New, update.Fixed)
	}
}

func TestFoldersComeAndGo(t *testing.T) {
	d := newDesk(t, patience, "nets")
	d.write("nets/a.nc.yaml", clean)
	d.start(d.watcher.Run)
	d.await("nets/a.nc.yaml[]")

	d.write("nets/x/y/b.nc.yaml", late)
	d.await("nets/a.nc.yaml[] nets/x/y/b.nc.yaml[flow-delay]")
	d.must(os.Rename("nets/x", "nets/z"))
	d.await("nets/a.nc.yaml[] nets/z/y/b.nc.yaml[flow-delay]")
	d.write("nets/z/y/b.nc.yaml", clean)
	d.await("nets/a.nc.yaml[] nets/z/y/b.nc.yaml[]")

	// A switch of branches may take even the watched folder away and back.
	for range 3 {
		d.must(os.RemoveAll("nets"))
		d.write("nets/z/y/b.nc.yaml", late)
		d.await("nets/z/y/b.nc.yaml[flow-delay]")
		d.write("nets/z/y/b.nc.yaml", clean)
		d.await("nets/z/y/b.nc.yaml[]")
	}
	d.must(os.RemoveAll("nets"))
	d.await("!")
	d.write("nets/c.nc.yaml", clean)
	d.await("nets/c.nc.yaml[]")
}

func TestConfigsAndPoliciesOutsideTheWatchedFolder(t *testing.T) {
	const policy = `policy: {name: "hops", message: "short paths"}, flows: [_]: hops: <=`
	d := newDesk(t, patience, "nets")
	d.write("nets/a.nc.yaml", clean)
	d.write("nets/b.yaml", clean)
	d.start(d.watcher.Run)
	d.await("nets/a.nc.yaml[]")

	d.write(".nclint.yaml", "{include: [nets/*.yaml], policies: [team/hops.cue]}")
	d.await("nets/a.nc.yaml[] nets/b.yaml[] !")
	d.write("team/hops.cue", policy+"0")
	d.await("nets/a.nc.yaml[hops] nets/b.yaml[hops]")
	d.write("team/hops.cue", policy+"5")
	d.await("nets/a.nc.yaml[] nets/b.yaml[]")
	d.write("nets/b.yaml", late)
	d.await("nets/a.nc.yaml[] nets/b.yaml[flow-delay]")
	d.must(os.Remove(".nclint.yaml"))
	d.await("nets/a.nc.yaml[]")
}

func TestImports(t *testing.T) {
	d := newDesk(t, patience, "nets")
	d.write("cue.mod/module.cue", `module: "example.com/plant"`)
	d.write("lib/lib.cue", "package lib\nburst: *\"1kB\" | string")
	d.write("nets/a.nc.cue", `import "example.com/plant/lib"
servers: s: rate: "100Mbps"
flows: f: {path: ["s"], rate: "1Mbps", burst: lib.burst, budget: delay: "1ms"}`)
	d.start(d.watcher.Run)
	d.await("nets/a.nc.cue[]")

	d.write("lib/more.cue", "package lib\nburst: \"90kB\"")
	d.await("nets/a.nc.cue[flow-delay]")
	d.write("lib/more.cue", "package lib\nburst: \"2kB\"")
	d.await("nets/a.nc.cue[]")
	d.must(os.RemoveAll("lib"))
	d.await("nets/a.nc.cue[schema]")
	d.write("lib/new.cue", "package lib\nburst: \"90kB\"")
	d.await("nets/a.nc.cue[flow-delay]")
}

func TestLinkedSpec(t *testing.T) {
	d := newDesk(t, patience, "nets")
	d.write("store/real.yaml", clean)
	d.must(os.Mkdir("nets", 0o777))
	if err := os.Symlink("../store/real.yaml", "nets/a.nc.yaml"); err != nil {
		t.Skip(err)
	}
	d.start(d.watcher.Run)
	d.await("nets/a.nc.yaml[]")
	d.write("store/real.yaml", late)
	d.await("nets/a.nc.yaml[flow-delay]")
}

func TestChangeCancelsAStaleRun(t *testing.T) {
	d := newDesk(t, time.Hour, ".")
	d.write("a.nc.cue", endless)
	d.start(d.watcher.Run)
	<-d.steps
	d.replace("a.nc.cue", `servers: s: rate: "1Gbps", flows: f: {path: ["s"], rate: "1Mbps", burst: "1kB"}`)
	if update := d.await("a.nc.cue[]"); update.Run != 1 {
		t.Errorf("%d updates came first", update.Run-1)
	}
}

func TestCarriesOnAfterARunaway(t *testing.T) {
	d := newDesk(t, 100*time.Millisecond, ".")
	d.write("a.nc.cue", endless)
	d.write("b.nc.yaml", clean)
	d.start(d.watcher.Run)
	d.await("a.nc.cue[schema] b.nc.yaml[]")
	d.write("b.nc.yaml", late)
	d.await("a.nc.cue[schema] b.nc.yaml[flow-delay]")
}

func TestOverflowChecksEverything(t *testing.T) {
	d := newDesk(t, patience, ".")
	d.write("a.nc.yaml", clean)
	notifier, err := fsnotify.NewBufferedWatcher(1000)
	d.must(err)
	t.Cleanup(func() { d.must(notifier.Close()) })
	// No event is ever delivered.
	failures := make(chan error)
	d.start(func(ctx context.Context) error {
		return d.watcher.follow(ctx, newSession(d.watcher, notifier), nil, failures)
	})
	d.await("a.nc.yaml[]")
	d.write("a.nc.yaml", late)
	d.write("new/b.nc.yaml", clean)
	failures <- fsnotify.ErrEventOverflow
	d.await("a.nc.yaml[flow-delay] new/b.nc.yaml[]")
}

// BenchmarkSaveToResult saves a ring of 20 servers and 200 flows, in which one
// budget is blown and met in turn.
func BenchmarkSaveToResult(b *testing.B) {
	var spec strings.Builder
	spec.WriteString("servers:\n")
	for j := range 20 {
		fmt.Fprintf(&spec, "  s%d: {rate: 1Gbps, latency: 10us}\n", j)
	}
	spec.WriteString("flows:\n")
	for i := range 200 {
		fmt.Fprintf(&spec, "  f%d: {path: [s%d, s%d, s%d, s%d], rate: 5Mbps, burst: 1500B, budget: {delay: 50ms}}\n",
			i, i%20, (i+1)%20, (i+2)%20, (i+3)%20)
	}
	texts := []string{strings.Replace(spec.String(), "50ms", "500us", 1), spec.String()}
	states := []string{"a.nc.yaml[flow-delay]", "a.nc.yaml[]"}

	d := newDesk(b, patience, ".")
	d.write("a.nc.yaml", texts[1])
	d.start(d.watcher.Run)
	d.await(states[1])
	for turn := 0; b.Loop(); turn = 1 - turn {
		d.write("a.nc.yaml", texts[turn])
		d.await(states[turn])
	}
}

func TestJSONEscapesWhatActsOnATerminal(t *testing.T) {
	var line bytes.Buffer
	update := Update{Report: new(lint.Report), Checked: []string{"\u009b\u202e"}}
	if err := update.WriteJSON(&line); err != nil || !strings.Contains(line.String(), `["\u009b\u202e"]`) {
		t.Errorf("got %q, %v", line.String(), err)
	}
}
