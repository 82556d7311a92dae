package failure_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/failure"
	"nclint/checker/internal/testing/testnet"
)

func diagnose(t *testing.T, spec string) *diagnosis.Network {
	t.Helper()
	e, err := engine.New(t.Context(), testnet.Parse(t, spec), engine.Options{Method: engine.TFA})
	if err != nil {
		t.Fatal(err)
	}
	return diagnosis.Of(e)
}

// A ring of an odd size has no ties, so a spec without one link states the
// network after its failure. Each node has a spur, which no failure of the ring
// moves traffic to: the flows there feel it only by way of others.
func TestAFailureGivesTheBoundsOfTheSpecWithoutThatLink(t *testing.T) {
	const size = 5
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 0))
		var nodes, ring, spurs, flows []string
		frames := func() string {
			return fmt.Sprintf("period: 2ms, packets: %d, max_packet: %dB, priority: %d", 1+random.IntN(3), 64+random.IntN(1400), random.IntN(2))
		}
		for n := range size {
			nodes = append(nodes, fmt.Sprintf("n%d: {latency: %dus}, s%[1]d: {}, t%[1]d: {}, u%[1]d: {}", n, random.IntN(20)))
			ring = append(ring, fmt.Sprintf("{between: [n%d, n%d], rate: %d00Mbps}", n, (n+1)%size, 1+random.IntN(3)))
			spurs = append(spurs, fmt.Sprintf("{between: [n%d, s%[1]d], rate: 1Gbps}, {between: [s%[1]d, t%[1]d], rate: 300Mbps}, {between: [t%[1]d, u%[1]d], rate: 100Mbps}", n))
		}
		for i := range 3 {
			ends := random.Perm(size)
			// Listed against the traffic, so that one round over the flows does not reach them all.
			flows = append(flows,
				fmt.Sprintf("far%d: {from: t%d, to: u%[2]d, %s, budget: {failures: 1}}", i, ends[1], frames()),
				fmt.Sprintf("near%d: {from: n%d, to: u%[2]d, %s, budget: {failures: 1}}", i, ends[1], frames()),
				fmt.Sprintf("f%d: {from: n%d, to: [s%d, n%d], %s, budget: {failures: 1, delay_to: {n%[4]d: 1s}}}", i, ends[0], ends[1], ends[2], frames()))
		}
		spec := func(ring []string) string {
			links := strings.Join(slices.Concat(ring, spurs), ", ")
			return fmt.Sprintf("scheduler: priority\nnodes: {%s}\nlinks: [%s]", strings.Join(nodes, ", "), links) + testnet.Flows(flows...)
		}
		whole := diagnose(t, spec(ring))
		networks := []*diagnosis.Network{whole}
		for l := range ring {
			networks = append(networks, diagnose(t, spec(slices.Delete(slices.Clone(ring), l, l+1))))
		}
		bounds := failure.NewSurvey(whole).Worst().Bounds
		if want := len(flows) + len(whole.Spec.Deadlines); len(bounds) != want {
			t.Fatalf("seed %d: %d bounds, want %d", seed, len(bounds), want)
		}
		for _, got := range bounds {
			want := 0.0
			for _, network := range networks {
				want = max(want, network.Bound(got.Goal.Target.Intact()).Value)
			}
			subject := engine.SubjectOf(whole.Spec, got.Goal.Target)
			testnet.Require(t, fmt.Sprintf("seed %d: %s's %s", seed, subject.Name, subject.Words()), got.Value, want)
		}
	}
}

// Each link takes 10 us. Without a<->b, b is two links away and c still one.
func TestADeadlineIsHeldAtItsOwnDestination(t *testing.T) {
	for _, test := range []struct {
		deadlines string
		overruns  []string
	}{
		{"b: 20us, c: 20us", nil},
		{"b: 19us, c: 20us", []string{"delay to b after a failure of a<->b"}},
		{"b: 20us, c: 19us", []string{"delay to c after a failure of a<->c"}},
	} {
		network := diagnose(t, testnet.Links("ab ac bc")+testnet.Flows(
			"f: {from: a, to: [b, c], rate: 0, burst: 125B, "+testnet.Small+", budget: {failures: 1, delay_to: {"+test.deadlines+"}}}"))
		found := failure.NewSurvey(network).Overruns()
		var got []string
		for _, bound := range found.Bounds {
			got = append(got, engine.SubjectOf(network.Spec, bound.Goal.Target).Words()+" of "+network.Spec.LinkName(bound.Link))
			testnet.Require(t, "the delay", bound.Value, 20*testnet.Micro)
		}
		if survives := len(found.Survivors) == 1; !slices.Equal(got, test.overruns) || survives != (got == nil) {
			t.Errorf("with %s: got %q, and the survivors %v", test.deadlines, got, found.Survivors)
		}
	}
}

// With one link blocked, a ring after a failure is the line that a spec without that link states.
func TestAFailureGivesTheBacklogsOfTheSpecWithoutThatLink(t *testing.T) {
	const size = 5
	onDetours := 0
	for seed := range uint64(16) {
		random := rand.New(rand.NewPCG(seed, 1))
		var nodes, ring, flows []string
		for n := range size {
			nodes = append(nodes, fmt.Sprintf("n%d: {buffer: 1MB, memory: 1MB, queues: {-1: {buffer: 1MB}, 1: {buffer: 1MB}}}", n))
			ring = append(ring, fmt.Sprintf("{between: [n%d, n%d], rate: %d00Mbps}", n, (n+1)%size, 1+random.IntN(3)))
		}
		for i := range 3 {
			ends := random.Perm(size)
			flows = append(flows, fmt.Sprintf("f%d: {from: n%d, to: n%d, period: 2ms, packets: %d, max_packet: 1000B, priority: %d, budget: {failures: 1}}",
				i, ends[0], ends[1], 1+random.IntN(5), random.IntN(3)-1))
		}
		spec := func(ring []string) string {
			return fmt.Sprintf("scheduler: priority\nnodes: {%s}\nlinks: [%s]", strings.Join(nodes, ", "), strings.Join(ring, ", ")) + testnet.Flows(flows...)
		}
		want := map[string]float64{}
		for l := range ring {
			line := diagnose(t, spec(slices.Delete(slices.Clone(ring), l, l+1)))
			for _, goal := range engine.Budgets(line.Spec) {
				name := engine.SubjectOf(line.Spec, goal.Target).Name
				want[name] = max(want[name], line.Bound(goal.Target).Value)
			}
		}
		spare := random.IntN(size)
		ring[spare] = strings.Replace(ring[spare], "{", "{blocked: true, ", 1)
		whole := diagnose(t, spec(ring))
		found := failure.NewSurvey(whole).Worst()
		if got := len(found.Backlogs()); got != len(want) {
			t.Fatalf("seed %d: %d backlogs, want %v", seed, got, want)
		}
		for _, goal := range found.Backlogs() {
			name := engine.SubjectOf(whole.Spec, goal.Target).Name
			testnet.Require(t, fmt.Sprintf("seed %d: %s", seed, name), found.Worst(goal.Target).Value, want[name])
			if goal.Target.OnDetour() {
				onDetours++
			}
		}
	}
	if onDetours == 0 {
		t.Error("no backlog was on a detour")
	}
}

// Without p<->q, d delays one copy of r on x->m. What leaves m is then more
// bunched, also on m->v, which is on the way of the other copy alone.
func TestAFailureSpreadsFromOneReplicaToTheOthers(t *testing.T) {
	const kept = "ax ay xm ym mu mv ub vb px mq"
	flows := testnet.Flows(
		"g: {path: [m, v], period: 1ms, "+testnet.Small+", budget: {failures: 1}}",
		"r: {replicas: [[a, x, m, u, b], [a, y, m, v, b]], period: 100us, "+testnet.Small+"}",
		"d: {from: p, to: q, priority: 1, period: 10ms, max_packet: 1250B}")
	delay := engine.Target{Kind: engine.FlowDelay}
	whole := diagnose(t, testnet.Links(kept+" pq")+flows)
	want := diagnose(t, testnet.Links(kept)+flows).Bound(delay).Value
	if want <= whole.Bound(delay).Value {
		t.Fatal("the failure does not reach g")
	}
	testnet.Require(t, "g's delay after a failure", failure.NewSurvey(whole).Worst().Bounds[0].Value, want)
}

// f and g take 60% of a link each, and either's detour meets the other. Only far has a budget.
func TestAnOverloadIsAFaultThoughNoBudgetIsNear(t *testing.T) {
	network := diagnose(t, testnet.Links("ab ac bc xy")+testnet.Flows(
		"f: {from: a, to: b, period: 200us, max_packet: 1500B}",
		"g: {from: a, to: c, period: 200us, max_packet: 1500B}",
		"far: {from: x, to: y, period: 1ms, "+testnet.Small+", budget: {failures: 1}}"))
	var got []string
	for _, fault := range failure.NewSurvey(network).Overruns().Faults {
		got = append(got, network.Spec.LinkName(fault.Link))
	}
	if want := []string{"a<->b", "a<->c"}; !slices.Equal(got, want) {
		t.Errorf("the faults are those of %q, want %q", got, want)
	}
}
