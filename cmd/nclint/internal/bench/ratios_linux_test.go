package bench

import (
	"flag"
	"path/filepath"
	"testing"
)

var earlier = flag.String("earlier", "", "the absolute `path` of an earlier nclint, to compare the start with")

func BenchmarkCheckAgainstParse(b *testing.B) {
	binary, parse := build(b, "nclint/cmd/nclint"), build(b, "./testdata/parse")
	spec := save(b, filepath.Join(b.TempDir(), "spec.nc.yaml"), torus, 10_000)
	compare(b, []string{binary, "check", spec}, []string{parse, spec})
}

func BenchmarkStart(b *testing.B) {
	if *earlier == "" {
		b.Skip("it needs -args -earlier PATH")
	}
	const examples = "../../../../examples/"
	binary := build(b, "nclint/cmd/nclint")
	for _, args := range [][]string{{"version"}, {"--help"}, {"check", examples + "toy.nc.yaml"}, {"check", examples + "plant.nc.yaml"}} {
		b.Run(filepath.Base(args[len(args)-1]), func(b *testing.B) {
			compare(b, append([]string{binary}, args...), append([]string{*earlier}, args...))
		})
	}
}

// compare runs two commands in turn, so that a busy machine slows both alike.
// It reports their median times, and the ratios of those and of CPU times.
func compare(b *testing.B, command, yardstick []string) {
	b.Helper()
	var own, other runs
	for b.Loop() {
		own.add(b, command, false)
		other.add(b, yardstick, false)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(own.wall), "ms")
	b.ReportMetric(median(other.wall), "other-ms")
	b.ReportMetric(median(own.wall)/median(other.wall), "ratio")
	b.ReportMetric(median(own.cpu)/median(other.cpu), "cpu-ratio")
}
