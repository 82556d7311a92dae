package checker_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/schema"
)

func parse(t testing.TB, spec string) *schema.Network {
	t.Helper()
	network, err := schema.Parse(t.Context(), "test.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatalf("%v\n%s", err, spec)
	}
	return network
}

// outcome is an analysis with its bounds by name: "delay FLOW", "hop FLOW
// SERVER", "server SERVER" and "group GROUP". Its value also knows the details.
type outcome struct {
	*checker.Analysis
	bounds map[string]checker.Bound
	// details are "least FLOW", "jitter FLOW", "wait FLOW SERVER" and, each with
	// SERVER and PRIORITY, "queue", "max credit" and "min credit".
	details map[string]float64
}

// analyze also holds every result to never being NaN or negative.
func analyze(t testing.TB, spec string, method checker.Method) outcome {
	t.Helper()
	network := parse(t, spec)
	analysis, err := checker.Analyze(t.Context(), network, checker.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	bounds := map[string]checker.Bound{}
	for i, flow := range analysis.Flows {
		name := network.Flows[i].Name
		bounds["delay "+name] = flow.Delay
		for _, hop := range flow.Hops {
			bounds["hop "+name+" "+network.Servers[hop.Server].Name] = hop.Backlog
		}
	}
	for j, server := range analysis.Servers {
		bounds["server "+network.Servers[j].Name] = server.Backlog
	}
	for g, group := range analysis.Groups {
		bounds["group "+network.Groups[g].Name] = group
	}
	for name, bound := range bounds {
		if !(bound.Value >= 0) {
			t.Fatalf("%s: %s is %v in\n%s", method, name, bound.Value, spec)
		}
	}
	return outcome{analysis, bounds, detailsOf(network, analysis)}
}

func detailsOf(network *schema.Network, analysis *checker.Analysis) map[string]float64 {
	details := map[string]float64{}
	for i, flow := range analysis.Flows {
		name := network.Flows[i].Name
		details["least "+name], details["jitter "+name] = flow.LeastDelay, flow.Jitter.Value
		for _, hop := range flow.Hops {
			details["wait "+name+" "+network.Servers[hop.Server].Name] = hop.Delay
		}
	}
	for _, queue := range analysis.Queues {
		name := fmt.Sprint(network.Servers[queue.Server].Name, " ", queue.Priority)
		if details["queue "+name] = queue.Backlog.Value; queue.Credit != nil {
			details["max credit "+name], details["min credit "+name] = queue.Credit.Max, queue.Credit.Min
		}
	}
	return details
}

func (o outcome) value(name string) float64 {
	if bound, ok := o.bounds[name]; ok {
		return bound.Value
	}
	if detail, ok := o.details[name]; ok {
		return detail
	}
	return math.NaN()
}

func near(got, want, tolerance float64) bool {
	return got == want || !math.IsInf(got+want, 0) && math.Abs(got-want) <= tolerance*max(got, want)
}

// requireNoneAbove fails if any bound of low is above its like in high.
func requireNoneAbove(t *testing.T, low, high outcome, context string) {
	t.Helper()
	for name, bound := range low.bounds {
		if !(bound.Value <= high.value(name)*(1+1e-7)) {
			t.Fatalf("%s is %v (%s), above %v (%s): %s", name, bound.Value, bound.Method, high.value(name), high.bounds[name].Method, context)
		}
	}
}

// A draft is a network that a test can alter before it becomes a spec.
type draft struct {
	servers []draftServer
	flows   []draftFlow
}

type draftServer struct {
	name          string
	rate, latency float64
	// extra is more fields, each with a leading comma, and pieces more of the curve.
	extra, pieces string
}

type draftFlow struct {
	name          string
	path          []string
	rate, burst   float64
	extra, pieces string
}

func (d draft) clone() draft { return draft{slices.Clone(d.servers), slices.Clone(d.flows)} }

func (d draft) String() string {
	var spec strings.Builder
	curve := func(field, first, more string) string {
		if more == "" {
			return first
		}
		return fmt.Sprintf("%s: [{%s}%s]", field, first, more)
	}
	spec.WriteString("servers:\n")
	for _, s := range d.servers {
		fmt.Fprintf(&spec, "  %s: {%s%s}\n", s.name, curve("service", fmt.Sprintf("rate: %gbps, latency: %gs", s.rate, s.latency), s.pieces), s.extra)
	}
	spec.WriteString("flows:\n")
	for _, f := range d.flows {
		fmt.Fprintf(&spec, "  %s: {path: [%s], %s%s}\n", f.name, strings.Join(f.path, ", "),
			curve("arrival", fmt.Sprintf("rate: %gbps, burst: %gb", f.rate, f.burst), f.pieces), f.extra)
	}
	return spec.String()
}

// drafted gives the paths flows of 1 kbps and 1 kb, on servers of 10 ms.
func drafted(servers int, paths [][]int) draft {
	var d draft
	for j := range servers {
		d.servers = append(d.servers, draftServer{name: fmt.Sprint("s", j), latency: 0.01})
	}
	for i, path := range paths {
		flow := draftFlow{name: fmt.Sprint("f", i), rate: 1000, burst: 1000}
		for _, j := range path {
			flow.path = append(flow.path, d.servers[j].name)
		}
		d.flows = append(d.flows, flow)
	}
	return d
}

// loaded sets each server's rate so that it has the utilization given.
func (d draft) loaded(utilization func() float64) draft {
	d = d.clone()
	for j := range d.servers {
		load := 0.0
		for _, flow := range d.flows {
			if slices.Contains(flow.path, d.servers[j].name) {
				load += flow.rate
			}
		}
		d.servers[j].rate = max(load, 1) / utilization()
	}
	return d
}

func (d draft) at(utilization float64) draft { return d.loaded(func() float64 { return utilization }) }

// around is a path of the given length on a ring; step is 1 or servers−1.
func around(servers, start, length, step int) []int {
	path := make([]int, length)
	for k := range path {
		path[k] = (start + k*step) % servers
	}
	return path
}

func ring(servers int, steps ...int) draft {
	var paths [][]int
	for _, step := range steps {
		for start := range servers {
			paths = append(paths, around(servers, start, servers, step))
		}
	}
	return drafted(servers, paths)
}

func (d draft) varied(random *rand.Rand) draft {
	for i := range d.flows {
		d.flows[i].rate, d.flows[i].burst = float64(100*(1+random.IntN(9))), float64(1000+random.IntN(9000))
	}
	for j := range d.servers {
		d.servers[j].latency = float64(random.IntN(1000)) / 1000
	}
	return d
}

// tangle is a random network, as a rule with cycles, and often but not always provable.
func tangle(random *rand.Rand) draft {
	servers := 2 + random.IntN(6)
	paths := make([][]int, 2+random.IntN(9))
	for i := range paths {
		paths[i] = random.Perm(servers)[:1+random.IntN(min(servers, 5))]
	}
	highest := 0.2 + 0.75*random.Float64()
	return drafted(servers, paths).varied(random).loaded(func() float64 { return highest * (1 - random.Float64()/2) })
}

// packetized gives flows packets and priorities, and some servers link rates.
func (d draft) packetized(random *rand.Rand) draft {
	for i := range d.flows {
		d.flows[i].extra += fmt.Sprintf(", max_packet: %db, priority: %d", 100+random.IntN(900), random.IntN(3))
	}
	for j := range d.servers {
		if random.IntN(3) > 0 {
			d.servers[j].extra += fmt.Sprintf(", link_rate: %gbps", d.servers[j].rate*float64(1+random.IntN(2)))
		}
	}
	return d
}

func (d draft) scheduled(random *rand.Rand) draft {
	d = d.clone()
	for j := range d.servers {
		d.servers[j].extra += ", scheduler: " + []string{"arbitrary", "fifo", "priority"}[random.IntN(3)]
	}
	return d
}

// curved adds a peak rate to some flows, and an early slow piece to some servers.
func (d draft) curved(random *rand.Rand) draft {
	d = d.clone()
	for i, flow := range d.flows {
		if random.IntN(2) == 0 {
			d.flows[i].pieces = fmt.Sprintf(", {rate: %gbps, burst: 1000b}", flow.rate*float64(2+random.IntN(4)))
		}
	}
	for j, server := range d.servers {
		if random.IntN(2) == 0 {
			d.servers[j].pieces = fmt.Sprintf(", {rate: %gbps, latency: %gs}", server.rate/2, server.latency/8)
		}
	}
	return d
}

// anyKind is a tangle with any mix of the features.
func anyKind(random *rand.Rand) draft {
	d := tangle(random)
	if random.IntN(2) == 0 {
		d = d.packetized(random).scheduled(random)
	}
	if random.IntN(3) == 0 {
		d = d.curved(random)
	}
	return d
}

func forSeeds(t *testing.T, seeds int, test func(t *testing.T, random *rand.Rand)) {
	t.Helper()
	for seed := range uint64(seeds) {
		if !t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, 1))) }) {
			return
		}
	}
}
