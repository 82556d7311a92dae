package sim_test

import (
	"math/rand/v2"
	"testing"

	"nclint/schema"
)

func TestRunsOfReplicasPassTheAudit(t *testing.T) {
	t.Parallel()
	const mesh = `
scheduler: priority
routing: static
nodes: {t: {}, a: {cut_through: 32B}, b: {}, x: {}, d: {}}
links:
  - {between: [t, a], rate: 100Mbps}
  - {between: [t, b], rate: 10Mbps}
  - {between: [b, x], rate: 100Mbps}
  - {between: [x, d], rate: 100Mbps}
  - {between: [b, d], rate: 100Mbps}
  - {between: [a, d], rate: 100Mbps}
`
	for name, rest := range map[string]string{
		"a copy from a bus takes the way of another": `
buses: {w: {nodes: [a, b], rate: 10Mbps}}
flows: {f: {replicas: [[t, a, b, d], [t, b, x, d]], period: 1ms, max_packet: 200B}}`,
		"a copy is cut through before a meter drops it": `
  - {between: [a, b], rate: 100Mbps}
flows:
  f:
    replicas: [[t, a, b, d], [t, b, a, d]]
    period: 1ms
    packets: 3
    min_packet: 200B
    max_packet: 200B
    policers: {a: {rate: 10Mbps, burst: 200B}}`,
	} {
		t.Run(name, func(t *testing.T) {
			network, err := schema.Parse(t.Context(), "mix.nc.yaml", []byte(mesh+rest))
			if err != nil {
				t.Fatal(err)
			}
			if len(attackBounds(t, network, rand.New(rand.NewPCG(1, 2)))) == 0 {
				t.Error("no delay was reached")
			}
		})
	}
}
