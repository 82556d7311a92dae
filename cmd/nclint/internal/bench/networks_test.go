package bench

import (
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext/prng"
)

// dice draws as Python's random.Random(1) does, so that a script in either
// language can give other tools the very same torus.
type dice struct{ *prng.MT19937 }

func newDice() dice {
	d := dice{prng.NewMT19937()}
	d.SeedFromKeys([]uint32{1})
	return d
}

func (d dice) between(low, high int) int {
	n := uint32(high - low + 1)
	for {
		if r := d.Uint32() >> (32 - bits.Len32(n)); r < n {
			return low + int(r)
		}
	}
}

// route goes up to three switches along each axis, then leaves the torus.
func (d dice) route(side int) []string {
	at := [2]int{d.between(0, side-1), d.between(0, side-1)}
	reach := min(3, side-1)
	var way [2]int
	for way == [2]int{} {
		way = [2]int{d.between(-reach, reach), d.between(-reach, reach)}
	}
	var path []string
	for axis, ports := range [2][2]string{{"east", "west"}, {"north", "south"}} {
		port, step := ports[0], 1
		if way[axis] < 0 {
			port, step = ports[1], -1
		}
		for range way[axis] * step {
			path = append(path, fmt.Sprintf("n%d_%d_%s", at[0], at[1], port))
			at[axis] = (at[axis] + step + side) % side
		}
	}
	return append(path, fmt.Sprintf("n%d_%d_out", at[0], at[1]))
}

// torus has about one server for ten flows, cycles along both axes, and its
// busiest server half loaded. The flows are drawn twice rather than kept,
// since a child's peak memory is never reported below its parent's.
func torus(w io.Writer, flows int) {
	side := max(3, int(math.RoundToEven(math.Sqrt(float64(flows)/50))))
	each := func(visit func(i int, path []string, rate, burst int)) {
		d := newDice()
		for i := range flows {
			visit(i, d.route(side), d.between(100, 9000), d.between(64, 1500))
		}
	}
	load, busiest := map[string]int{}, 0
	each(func(_ int, path []string, rate, _ int) {
		for _, server := range path {
			load[server] += rate
			busiest = max(busiest, load[server])
		}
	})
	fmt.Fprintf(w, "name: torus-%d\nservers:\n", flows)
	for _, server := range slices.Sorted(maps.Keys(load)) {
		fmt.Fprintf(w, "  %s: {rate: %dkbps, latency: 16us}\n", server, 2*busiest)
	}
	fmt.Fprintln(w, "flows:")
	each(func(i int, path []string, rate, burst int) {
		fmt.Fprintf(w, "  f%d:\n    path: [%s]\n    rate: %dkbps\n    burst: %dB\n    budget: {backlog: 64KiB, delay: 50ms}\n",
			i, strings.Join(path, ", "), rate, burst)
	})
}

// line has servers in a row, or a ring if flows wrap around. span gives the
// first server and the length of each flow, which sends 1 Mbps.
func line(w io.Writer, servers, megabits, flows int, span func(i int) (first, length int)) {
	fmt.Fprintln(w, "servers:")
	for j := range servers {
		fmt.Fprintf(w, "  s%d: {rate: %dMbps, latency: 10us}\n", j, megabits)
	}
	fmt.Fprintln(w, "flows:")
	for i := range flows {
		first, length := span(i)
		path := make([]string, length)
		for k := range path {
			path[k] = fmt.Sprint("s", (first+k)%servers)
		}
		fmt.Fprintf(w, "  f%d: {path: [%s], rate: 1Mbps, burst: %dB, budget: {delay: 1s}}\n", i, strings.Join(path, ", "), 100+i%1400)
	}
}

// ring is half loaded by full-length flows.
func ring(w io.Writer, servers int) {
	line(w, servers, 2*servers, servers, func(i int) (int, int) { return i, servers })
}

// fullRing is ring at a load of 99%.
func fullRing(w io.Writer, servers int) {
	line(w, servers, servers*100/99, servers, func(i int) (int, int) { return i, servers })
}

// tandem has one flow from end to end, and one across each pair of servers.
func tandem(w io.Writer, servers int) {
	line(w, servers, 100, servers, func(i int) (int, int) {
		if i == servers-1 {
			return 0, servers
		}
		return i, 2
	})
}

func oneServer(w io.Writer, flows int) {
	line(w, 1, 2*flows, flows, func(int) (int, int) { return 0, 1 })
}

// Figures from different commits compare only while the network stays the same.
func TestTheTorusDoesNotChange(t *testing.T) {
	digest := sha256.New()
	torus(digest, 1000)
	if got := fmt.Sprintf("%x", digest.Sum(nil)); got != "b6fbc2e00e4a13daf074db647521327185400872b182fac8066124fbd957bc35" {
		t.Errorf("the digest is %s", got)
	}
}

func fifoTorus(w io.Writer, flows int) {
	fmt.Fprintln(w, "scheduler: fifo")
	torus(w, flows)
}
