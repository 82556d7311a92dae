package fluid_test

import (
	"flag"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/testing/fluid"
	"nclint/schema"
)

var effort = flag.Int("effort", 1, "multiplies the number of random networks")

// forSeeds runs a subtest for each seed, so that -run repeats one failure.
func forSeeds(t *testing.T, seeds int, test func(t *testing.T, random *rand.Rand)) {
	t.Helper()
	stream := fnv.New64a()
	stream.Write([]byte(t.Name()))
	for seed := range uint64(seeds * *effort) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, stream.Sum64()))) })
	}
}

// A quantity is a backlog or a delay, with what each method says of it.
type quantity struct {
	name string
	// A backlog is that of flows at server. A delay is that of the one flow,
	// along a path that ends at server.
	delay        bool
	server, path int
	flows        []int
	bounds       map[checker.Method]checker.Bound
}

func (q quantity) observe(trace *fluid.Trace) float64 {
	if q.delay {
		return trace.Delay(q.flows[0], q.path)
	}
	return trace.Backlog(q.server, q.flows)
}

func (q quantity) best() float64 { return q.bounds[checker.Best].Value }

// breaches describes each bound that a value passes by more than rounding.
func (q quantity) breaches(value float64) []string {
	var found []string
	for method, bound := range q.bounds {
		// A NaN on either side fails too.
		if !(value <= bound.Value+rounding(bound.Value)) {
			found = append(found, fmt.Sprintf("%s reaches %v, but %s bounds it by %v", q.name, value, method, bound.Value))
		}
	}
	slices.Sort(found)
	return found
}

func rounding(value float64) float64 { return 1e-9 * max(1, value) }

// scaled is the quantity with every bound multiplied by a factor.
func (q quantity) scaled(factor float64) quantity {
	bounds := map[checker.Method]checker.Bound{}
	for method, bound := range q.bounds {
		bound.Value *= factor
		bounds[method] = bound
	}
	q.bounds = bounds
	return q
}

// analyze lists all that the checker bounds in a scenario, under every method.
func analyze(t *testing.T, s *scenario) []quantity {
	t.Helper()
	t.Cleanup(func() {
		if t.Failed() {
			t.Log("the spec:\n" + s.spec())
		}
	})
	network, err := schema.Parse(t.Context(), "x.nc.yaml", []byte(s.spec()))
	if err != nil {
		t.Fatal(err)
	}
	var quantities []quantity
	for _, method := range checker.Methods() {
		analysis, err := checker.Analyze(t.Context(), network, checker.Options{Method: method})
		if err != nil {
			t.Fatal(err)
		}
		k := 0
		eachBound(s, network, analysis, func(q quantity, bound checker.Bound) {
			if k == len(quantities) {
				q.bounds = map[checker.Method]checker.Bound{}
				quantities = append(quantities, q)
			}
			quantities[k].bounds[method] = bound
			k++
		})
		for i, flow := range analysis.Flows {
			if !summarizes(flow) {
				t.Errorf("%s: the delay or backlog of f%d is not the worst of its parts: %+v", method, i, flow)
			}
		}
	}
	return quantities
}

func eachBound(s *scenario, network *schema.Network, analysis *checker.Analysis, visit func(quantity, checker.Bound)) {
	byName := map[string]int{}
	for j := range s.Servers {
		byName[s.serverName(j)] = j
	}
	for k, server := range network.Servers {
		j := byName[server.Name]
		visit(quantity{name: "the backlog of " + server.Name, server: j, flows: s.FlowsAt(j)}, analysis.Servers[k].Backlog)
	}
	for i, flow := range analysis.Flows {
		for _, hop := range flow.Hops {
			at := network.Servers[hop.Server].Name
			visit(quantity{name: fmt.Sprintf("the backlog of f%d at %s", i, at), server: byName[at], flows: []int{i}}, hop.Backlog)
		}
		for p, path := range s.Flows[i].Paths {
			name := fmt.Sprintf("the delay of f%d on path %d", i, p)
			visit(quantity{name: name, delay: true, server: path[len(path)-1], path: p, flows: []int{i}}, flow.Paths[p])
		}
	}
	for k, g := range s.groups {
		visit(quantity{name: fmt.Sprint("the backlog of g", k), server: g.at, flows: g.flows}, analysis.Groups[k])
	}
}

func summarizes(flow checker.FlowBounds) bool {
	var delay, backlog float64
	for _, path := range flow.Paths {
		delay = max(delay, path.Value)
	}
	for _, hop := range flow.Hops {
		backlog = max(backlog, hop.Backlog.Value)
	}
	return flow.Delay.Value == delay && flow.Backlog.Value == backlog
}

// attack returns the most of a quantity that an adversary reaches. It audits
// every trajectory, and holds it against the bounds of all the watched.
func attack(t *testing.T, s *scenario, target quantity, watched []quantity, runs int, random *rand.Rand) float64 {
	t.Helper()
	adversary := fluid.Adversary{Network: &s.Network, Victims: target.flows, Server: target.server, Span: span(watched), Rand: random}
	return adversary.Search(runs, func(trace *fluid.Trace) float64 {
		holdAgainst(t, trace, watched)
		return target.observe(trace)
	})
}

func holdAgainst(t *testing.T, trace *fluid.Trace, quantities []quantity) {
	t.Helper()
	if err := trace.Audit(); err != nil {
		t.Fatalf("the simulator broke the model: %v", err)
	}
	for _, q := range quantities {
		for _, breach := range q.breaches(q.observe(trace)) {
			t.Error(breach)
		}
	}
	if t.Failed() {
		t.FailNow()
	}
}

// span is the longest delay bound, kept to what is quick to simulate.
func span(quantities []quantity) float64 {
	longest := 1.0
	for _, q := range quantities {
		if q.delay {
			longest = max(longest, q.best())
		}
	}
	return math.Min(longest, 15)
}
