package main

import (
	"context"
	"fmt"
	"strings"

	"nclint/schema"
)

// A topology is one of the paper's networks. As there, every flow has a rate
// of 1 kbps and a burst of 1 kb, and every server a latency of 10 ms.
type topology struct {
	name, title string
	// paths hold server numbers. The first flow is the one that is plotted.
	paths [][]int
	// speedup multiplies the rate of a server, if it is set.
	speedup func(server int) float64
}

func around(servers []int, length int) [][]int {
	paths := make([][]int, len(servers))
	for start := range servers {
		for k := range length {
			paths[start] = append(paths[start], servers[(start+k)%len(servers)])
		}
	}
	return paths
}

func ring(n int) topology {
	servers := make([]int, n)
	for j := range servers {
		servers[j] = j
	}
	return topology{name: "ring", title: "Ring", paths: around(servers, n)}
}

func slowRing(n int) topology {
	t := ring(n)
	t.name, t.title = "slow-ring", "Ring with two slow servers"
	t.speedup = func(server int) float64 {
		if server < n-2 {
			return 2
		}
		return 1
	}
	return t
}

func bidirectionalRing(n int) topology {
	backwards := make([]int, n)
	for j := range backwards {
		backwards[j] = n - 1 - j
	}
	return topology{name: "bidirectional-ring", title: "Bidirectional ring", paths: append(ring(n).paths, around(backwards, n)...)}
}

// threeRings has three rings of n servers, each sharing one with the next. The
// flows of the last ring go half way round. Servers 0 to 2 are the shared ones.
func threeRings(n int) topology {
	t := topology{name: "three-rings", title: "Three rings"}
	for r, length := range []int{n, n, n / 2} {
		servers := []int{r}
		for k := range n - 2 {
			servers = append(servers, 3+r*(n-2)+k)
		}
		t.paths = append(t.paths, around(append(servers, (r+2)%3), length)...)
	}
	return t
}

// at is the network with its busiest servers at a load.
func (t topology) at(ctx context.Context, load float64) (*schema.Network, error) {
	var flows strings.Builder
	crossing, busiest := map[int]int{}, 0
	for i, path := range t.paths {
		names := make([]string, len(path))
		for k, j := range path {
			crossing[j]++
			names[k], busiest = fmt.Sprintf("s%02d", j), max(busiest, crossing[j])
		}
		fmt.Fprintf(&flows, "  f%d: {path: [%s], rate: 1kbps, burst: 1kb}\n", i, strings.Join(names, ", "))
	}
	var servers strings.Builder
	for j := range len(crossing) {
		rate := float64(busiest) / load
		if t.speedup != nil {
			rate *= t.speedup(j)
		}
		fmt.Fprintf(&servers, "  s%02d: {rate: %gkbps, latency: 10ms}\n", j, rate)
	}
	return schema.Parse(ctx, t.name+".nc.yaml", fmt.Appendf(nil, "servers:\n%sflows:\n%s", &servers, &flows))
}
