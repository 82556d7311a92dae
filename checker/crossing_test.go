package checker_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
)

// portKinds are fields of a port whose flows have priorities 2 and 1. The tree
// methods can cross one that has a strict service curve, for all flows or for each queue.
var portKinds = []struct {
	name, fields string
	strict       bool
}{
	{"strict priority", "", true},
	{"min_latency", "latency: 10us, min_latency: 5us", true},
	{"reorders", "latency: 10us, reorders: true", true},
	{"background below", "background: {max_packet: 1500B}", true},
	{"quantum", "queues: {2: {quantum: 250B}, 1: {quantum: 125B}}", true},
	{"weight", "queues: {2: {weight: 2}, 1: {weight: 1}}", true},
	{"weight above background", "background: {max_packet: 1500B}, queues: {2: {weight: 2}, 1: {weight: 1}}", true},
	{"quantum with background", "background: {max_packet: 125B}, queues: {2: {quantum: 250B}, 1: {quantum: 250B}, 0: {quantum: 125B}}", true},
	{"weight with background", "background: {max_packet: 125B}, queues: {2: {weight: 2}, 1: {weight: 2}, 0: {weight: 1}}", true},
	{"shaped background above", "background: {max_packet: 125B, priority: 3}, queues: {3: {idle_slope: 10Mbps}}", true},
	{"idle_slope", "queues: {2: {idle_slope: 20Mbps}}", true},
	{"ats", "queues: {2: {ats: true}, 1: {ats: true}}", false},
	{"preemptable", "queues: {1: {preemptable: true}}", true},
	{"min_fragment", "min_fragment: 256B, queues: {1: {preemptable: true}}", true},
	{"cqf", "queues: {2: {cqf: 200us}}", false},
}

const clock = "clock: {precision: 1us}\n"

func TestNoMethodCrossesAPortWithoutItsGuarantee(t *testing.T) {
	around := []string{
		"before: {path: [a, s], " + oneFrame + "}",
		"beside: {path: [s, t], priority: 1, " + oneFrame + "}",
		"after: {path: [t, b], " + oneFrame + "}",
	}
	for _, kind := range portKinds {
		t.Run(kind.name, func(t *testing.T) {
			requireCrossing(t, kind.strict, wired("as st tb")+clock+"ports: {s->t: {"+kind.fields+"}}"+
				flows(append(around, "through: {path: [a, s, t, b], priority: 2, packets: 2, "+oneFrame+"}")...))
		})
	}
	t.Run("replicas", func(t *testing.T) {
		requireCrossing(t, false, wired("as ax xs st tb")+flows(append(around, "through: {replicas: [[a, s, t, b], [a, x, s, t, b]], priority: 2, "+oneFrame+"}")...))
	})
}

// requireCrossing tries every method on a spec whose port s->t is the one in question.
func requireCrossing(t *testing.T, strict bool, spec string) {
	t.Helper()
	best := analyze(t, spec, checker.Best)
	for _, method := range checker.Methods() {
		got, crosses := analyze(t, spec, method), strict || method == checker.Best || method == checker.TFA || method == checker.LP
		requireNoneAbove(t, best, got, string(method))
		requireConsistent(t, spec, got)
		for _, name := range []string{"delay through", "jitter through", "delay beside", "delay after", "server s->t", "queue s->t 2", "wait beside s->t", "server t->b", "wait after t->b"} {
			if math.IsInf(got.value(name), 1) == crosses || !(best.value(name) <= got.value(name)*(1+1e-7)) {
				t.Errorf("%s: %s is %v, and %v by best; want a finite bound: %t", method, name, got.value(name), best.value(name), crosses)
			}
		}
		if math.IsInf(got.value("delay before"), 1) {
			t.Errorf("%s: a flow that ends before the port has no bound", method)
		}
		if (got.Stability == checker.Stable) != crosses || (len(got.Causes) == 0) != crosses {
			t.Errorf("%s: the verdict is %s, with the causes %v", method, got.Stability, got.Causes)
		}
		for _, cause := range got.Causes {
			if want := fmt.Sprintf("method %s cannot cross s->t", method); !strings.Contains(cause.Reason, want) {
				t.Errorf("the cause is %q, want %q", cause.Reason, want)
			}
		}
		for _, verdict := range got.Methods {
			if verdict.Stable != (strict || verdict.Method == checker.TFA || verdict.Method == checker.LP) {
				t.Errorf("%s: the verdict of %s is stable: %t", method, verdict.Method, verdict.Stable)
			}
		}
	}
}

// ringOf has four nodes with the same fields. From each, a flow of each priority makes three hops.
func ringOf(fields string) string {
	var nodes, all []string
	for k, name := range "abcd" {
		nodes = append(nodes, fmt.Sprintf("%c: {%s}", name, fields))
		path := strings.Join(strings.Split("abcdabc"[k:k+4], ""), ", ")
		for priority := 1; priority <= 2; priority++ {
			all = append(all, fmt.Sprintf("%c%d: {path: [%s], priority: %d, %s}", name, priority, path, priority, oneFrame))
		}
	}
	return wired("ab bc cd da", nodes...) + clock + flows(all...)
}

func TestEachMechanismInACycle(t *testing.T) {
	want := map[string]values{
		// Each hop has three declared bursts, behind one lower frame.
		"ats": {"delay a2": 3 * 40 * us},
		// A slot holds three frames, behind one lower frame.
		"cqf": {"delay a2": (3*200 + 40 + 1) * us, "least a2": (2*200 - 1 + 10) * us},
	}
	for _, kind := range portKinds {
		t.Run(kind.name, func(t *testing.T) { requireValues(t, requireProvedCycle(t, ringOf(kind.fields)), want[kind.name]) })
	}
	t.Run("replicas", func(t *testing.T) {
		var all []string
		for k := range 4 {
			a, b, c, d := "abcd"[k], "bcda"[k], "cdab"[k], "dabc"[k]
			all = append(all, fmt.Sprintf("%c: {replicas: [[%[1]c, %c, %c, %c], [%[1]c, x, %[3]c, %[4]c]], %s}", a, b, c, d, oneFrame))
		}
		requireProvedCycle(t, wired("ab bc cd da ax bx cx dx")+flows(all...))
	})
}

func requireProvedCycle(t *testing.T, spec string) outcome {
	t.Helper()
	best, alone := analyze(t, spec, checker.Best), analyze(t, spec, checker.TFA)
	requireNoneAbove(t, best, alone, "tfa")
	for _, got := range []outcome{best, alone} {
		requireConsistent(t, spec, got)
		if got.Stability != checker.Stable || len(got.Cycles) != 1 {
			t.Errorf("got %s with the cycles %v, want one that is stable", got.Stability, got.Cycles)
		}
	}
	if slices.ContainsFunc(alone.Flows, func(flow checker.FlowBounds) bool { return math.IsInf(flow.Delay.Value, 1) }) {
		t.Error("some flow has no bound")
	}
	return best
}

func TestACycleThatOneMethodDoesNotProve(t *testing.T) {
	for _, test := range []struct {
		spec   draft
		method checker.Method
		want   string
	}{
		{ring(10, 1).at(0.5), checker.SD, "is not proved stable by method sd alone; method best proves it"},
		{ring(10, 1, 9).at(0.99), checker.SD, "is not proved stable by method sd alone"},
		{ring(10, 1, 9).at(0.99), checker.Best, "is not proved stable"},
	} {
		got := analyze(t, test.spec.String(), test.method).Causes
		if len(got) != 1 || len(got[0].Cycle) != 10 || !strings.HasSuffix(got[0].Reason, test.want) {
			t.Errorf("%s: got %v, want one cycle that %s", test.method, got, test.want)
		}
	}
}
