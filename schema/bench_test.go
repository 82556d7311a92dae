package schema_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"nclint/schema"
)

// largeSpec has a server for every ten flows, and numbers that seldom repeat.
func largeSpec(flows int) []byte {
	random, servers := rand.New(rand.NewPCG(1, 1)), max(flows/10, 7)
	var spec strings.Builder
	spec.WriteString("servers:\n")
	for i := range servers {
		fmt.Fprintf(&spec, "  switch_%d: {rate: 1Gbps, latency: 16us}\n", i)
	}
	spec.WriteString("flows:\n")
	for i := range flows {
		path, first := make([]string, 2+random.IntN(6)), random.IntN(servers)
		for hop := range path {
			path[hop] = fmt.Sprint("switch_", (first+hop)%servers)
		}
		fmt.Fprintf(&spec, "  f%d:\n    path: [%s]\n    rate: %dkbps\n    burst: %dB\n    budget: {backlog: 64KiB, delay: 50ms}\n",
			i, strings.Join(path, ", "), 100+random.IntN(9000), 64+random.IntN(1400))
	}
	return []byte(spec.String())
}

func BenchmarkParse(b *testing.B) {
	for _, flows := range []int{10, 1000, 10_000, 100_000} {
		b.Run(fmt.Sprint("flows=", flows), func(b *testing.B) {
			spec := largeSpec(flows)
			b.SetBytes(int64(len(spec)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := schema.Parse(b.Context(), "large.nc.yaml", spec); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
