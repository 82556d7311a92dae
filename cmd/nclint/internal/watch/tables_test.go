package watch

import (
	"os"
	"testing"

	"nclint/internal/testbook"
)

func TestATableIsWatchedEvenWhileItIsMissing(t *testing.T) {
	const head = "name,path,rate,burst,budget.delay\n"
	for name, spec := range map[string]string{
		"net/a.nc.yaml": "servers: {s: {rate: 100Mbps}}\ntables: [../data/t.csv]\n",
		"net/a.nc.cue":  "servers: s: rate: \"100Mbps\"\ntables: [\"../data/t.csv\"]\n",
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, patience, "net")
			d.write(name, spec)
			d.start(d.watcher.Run)
			d.await(name + "[schema]")
			d.replace("data/t.csv", head+"f,s,1Mbps,1kB,1ms\n")
			d.await(name + "[]")
			d.write("data/t.csv", head+"f,s,1Mbps,90kB,1ms\n")
			d.await(name + "[flow-delay]")
			d.must(os.RemoveAll("data"))
			d.await(name + "[schema]")
		})
	}
}

func TestAWorkbookIsWatched(t *testing.T) {
	const head = "name,path,rate,burst,budget.delay\n"
	d := newDesk(t, patience, "net")
	d.write("net/a.nc.yaml", "servers: {s: {rate: 100Mbps}}\ntables: [{file: t.xlsx}]\n")
	d.start(d.watcher.Run)
	d.await("net/a.nc.yaml[schema]")
	d.replace("net/t.xlsx", testbook.Of(head+"f,s,1Mbps,1kB,1ms"))
	d.await("net/a.nc.yaml[]")
	d.replace("net/t.xlsx", testbook.Of(head+"f,s,1Mbps,90kB,1ms"))
	d.await("net/a.nc.yaml[flow-delay]")
}
