package checker_test

import (
	"fmt"
	"math"
	"testing"

	"nclint/checker"
	"nclint/schema"
)

// ladder takes 20 us for a frame on each link.
const ladder = `scheduler: fifo
nodes: {plc: {}, a: {}, b: {}, io: {}}
links:
  - {between: [plc, a], rate: 100Mbps}
  - {between: [plc, b], rate: 100Mbps}
  - {between: [a, b], rate: 100Mbps}
  - {between: [a, io], rate: 100Mbps}
  - {between: [b, io], rate: 100Mbps}
flows:
  f: {period: 1ms, min_packet: 250B, max_packet: 250B, %s}
`

func analyseReplicas(t *testing.T, spec string) (*schema.Network, *checker.Analysis) {
	t.Helper()
	network, err := schema.Parse(t.Context(), "ladder.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return network, analysis
}

func wholeMicros(seconds float64) float64 { return math.Round(seconds * 1e6) }

func TestEachDestinationOfReplicasHasItsOwnDelays(t *testing.T) {
	for _, c := range []struct {
		name, replicas string
		delays         map[string]float64
		least, jitter  float64
	}{
		{"a rung both ways", "[[plc, a, b, io], [plc, b, a, io]]", map[string]float64{"io": 60}, 40, 20},
		{"a near and a far one", "[[plc, a], [plc, a, io], [plc, b, io]]", map[string]float64{"a": 20, "io": 40}, 20, 0},
		{"a copy that passes", "[[plc, a], [plc, b, a, io]]", map[string]float64{"a": 40, "io": 60}, 20, 20},
		{"one that is sent on", "[[plc, b, a], [plc, a, io]]", map[string]float64{"a": 40, "io": 60}, 20, 20},
	} {
		t.Run(c.name, func(t *testing.T) {
			network, analysis := analyseReplicas(t, fmt.Sprintf(ladder, "replicas: "+c.replicas))
			flow := analysis.Flows[0]
			for p, path := range network.Flows[0].Paths {
				if got := wholeMicros(flow.Paths[p].Value); got != c.delays[path.Destination] {
					t.Errorf("the delay to %s is %g us, want %g", path.Destination, got, c.delays[path.Destination])
				}
			}
			if wholeMicros(flow.LeastDelay) != c.least || wholeMicros(flow.Jitter.Value) != c.jitter {
				t.Errorf("least delay %g and jitter %g, want %g and %g us", flow.LeastDelay, flow.Jitter.Value, c.least, c.jitter)
			}
		})
	}
}

func TestReplicasOverServersHaveOneDestination(t *testing.T) {
	_, analysis := analyseReplicas(t, `scheduler: fifo
servers: {quick: {rate: 100Mbps, link_rate: 100Mbps}, slow: {rate: 10Mbps, link_rate: 10Mbps}}
flows: {f: {replicas: [[quick], [slow]], period: 1ms, min_packet: 250B, max_packet: 250B, budget: {delay_to: {quick: 1ms}}}}`)
	got := [...]float64{wholeMicros(analysis.Flows[0].Paths[0].Value), wholeMicros(analysis.Deadlines[0].Value), wholeMicros(analysis.Flows[0].Jitter.Value)}
	if want := [...]float64{200, 200, 180}; got != want {
		t.Errorf("delay, deadline and jitter are %v us, want %v", got, want)
	}
}

func TestReplicasAreLostOnlyWhereNoCopyIsLeft(t *testing.T) {
	for replicas, want := range map[string]string{
		"[[plc, a, b, io], [plc, b, a, io]]":     "[]",
		"[[plc, a], [plc, a, io], [plc, b, io]]": "[0]",
	} {
		_, analysis := analyseReplicas(t, fmt.Sprintf(ladder, "budget: {failures: 1}, replicas: "+replicas))
		var links []int
		for _, loss := range analysis.Failures.Losses {
			links = append(links, loss.Link)
		}
		if got := fmt.Sprint(links); got != want {
			t.Errorf("%s is lost without the links %s, want %s", replicas, got, want)
		}
	}
}
