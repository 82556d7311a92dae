package watch

import (
	"os"
	"testing"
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
