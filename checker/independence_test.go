package checker_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
)

// A part is some servers and flows of a spec, each as a line of YAML.
type part struct {
	servers, flows []string
	clock          string
}

func (p part) String() string {
	return p.clock + "servers:\n  " + strings.Join(p.servers, "\n  ") + "\nflows:\n  " + strings.Join(p.flows, "\n  ") + "\n"
}

func (p part) shuffled(random *rand.Rand) part {
	mixed := part{servers: slices.Clone(p.servers), flows: slices.Clone(p.flows)}
	for _, lines := range [][]string{mixed.servers, mixed.flows} {
		random.Shuffle(len(lines), func(i, k int) { lines[i], lines[k] = lines[k], lines[i] })
	}
	return mixed
}

// A sketch is a random network, whose names start with a prefix.
type sketch struct {
	prefix   string
	settings []string
	paths    [][]string
	traffic  []string
}

var portsToSketch = [][]string{
	{"scheduler: arbitrary"},
	{"scheduler: fifo"},
	{"scheduler: fifo, link_rate: 100Mbps"},
	{"scheduler: priority, link_rate: 100Mbps"},
	{"scheduler: arbitrary", "scheduler: fifo", "scheduler: priority, link_rate: 100Mbps", "scheduler: priority, queues: {1: {idle_slope: 60Mbps}}"},
}

func newSketch(random *rand.Rand, prefix string, servers, flows int) sketch {
	s := sketch{prefix: prefix}
	kinds := portsToSketch[random.IntN(len(portsToSketch))]
	for range servers {
		s.settings = append(s.settings, fmt.Sprintf("rate: 100Mbps, latency: %dus, %s", random.IntN(20), kinds[random.IntN(len(kinds))]))
	}
	cyclic := random.IntN(2) == 0
	for range flows {
		// Servers that are near each other, so that flows meet.
		first := random.IntN(servers)
		var path []string
		for j := first; len(path) < 5 && j < first+servers && (cyclic || j < servers); j += 1 + random.IntN(2) {
			path = append(path, fmt.Sprint(prefix, j%servers))
		}
		s.paths = append(s.paths, path[:1+random.IntN(len(path))])
		size := 100 * (1 + random.IntN(12))
		arrival := fmt.Sprintf("rate: %dMbps, burst: %dB", 1+random.IntN(4), size*(1+random.IntN(4)))
		if random.IntN(2) == 0 {
			arrival = fmt.Sprintf("period: %dms, packets: %d", 2<<random.IntN(2), 1+random.IntN(2))
		}
		s.traffic = append(s.traffic, fmt.Sprintf("%s, max_packet: %dB, min_packet: %[2]dB, priority: %d", arrival, size, random.IntN(2)))
	}
	return s
}

func (s sketch) part() (p part) {
	for j, settings := range s.settings {
		p.servers = append(p.servers, fmt.Sprintf("%s%d: {%s}", s.prefix, j, settings))
	}
	for i, path := range s.paths {
		p.flows = append(p.flows, fmt.Sprintf("%sf%d: {path: [%s], %s}", s.prefix, i, strings.Join(path, ", "), s.traffic[i]))
	}
	return p
}

// with lists other sketches first.
func (s sketch) with(others ...sketch) part {
	whole := s.part()
	for _, other := range others {
		whole.servers = append(other.part().servers, whole.servers...)
		whole.flows = append(other.part().flows, whole.flows...)
	}
	return whole
}

// boundsOf names the bounds at the servers with some prefix, and of the flows that end at them.
func boundsOf(t *testing.T, p part, prefix string) map[string]float64 {
	t.Helper()
	network := parse(t, p.String())
	analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	bounds := map[string]float64{}
	for j, server := range network.Servers {
		if strings.HasPrefix(server.Name, prefix) {
			bounds["the backlog of "+server.Name] = analysis.Servers[j].Backlog.Value
		}
	}
	for i, flow := range network.Flows {
		if !strings.HasPrefix(flow.Paths[0].Destination, prefix) {
			continue
		}
		bounds["the delay of "+flow.Name] = analysis.Flows[i].Delay.Value
		for _, hop := range analysis.Flows[i].Hops {
			at := flow.Name + " at " + network.Servers[hop.Server].Name
			bounds["the backlog of "+at] = hop.Backlog.Value
			bounds["the delay of "+at] = hop.Delay
		}
	}
	return bounds
}

func requireSameBounds(t *testing.T, before, after part) {
	t.Helper()
	const rounding = 1e-7
	const prefix = "m"
	want := boundsOf(t, before, prefix)
	for name, got := range boundsOf(t, after, prefix) {
		if !near(got, want[name], rounding) {
			t.Fatalf("%s is %v, but was %v\nbefore:\n%s\nafter:\n%s", name, got, want[name], before, after)
		}
	}
}

func TestNoBoundDependsOnTheOrderOfEntries(t *testing.T) {
	forSeeds(t, 20, func(t *testing.T, random *rand.Rand) {
		network := newSketch(random, "m", 4+random.IntN(8), 6+random.IntN(16)).part()
		requireSameBounds(t, network, network.shuffled(random))
	})
}

// Some flows go on into servers that send nothing back. Those get more traffic,
// other settings and more servers, and an island appears.
func TestNoBoundDependsOnWhatCannotReachIt(t *testing.T) {
	forSeeds(t, 20, func(t *testing.T, random *rand.Rand) {
		const entrances = 3
		own := newSketch(random, "m", 4+random.IntN(5), 6+random.IntN(10))
		outside := []string{"a", "z"}[random.IntN(2)]
		for i := 0; i < len(own.paths); i += 2 {
			own.paths[i] = append(own.paths[i], fmt.Sprint(outside, random.IntN(entrances)))
		}
		before := own.with(newSketch(random, outside, entrances, 0))
		after := own.with(newSketch(random, outside, 8, 12), newSketch(random, "island", 40, 60))
		requireSameBounds(t, before, after)
	})
}
