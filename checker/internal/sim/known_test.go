package sim_test

import (
	"slices"
	"testing"

	"nclint/checker/internal/sim"
	"nclint/schema"
)

func TestAnUnknownFieldIsFoundWhereverItIsSet(t *testing.T) {
	network, err := schema.Parse(t.Context(), "net.nc.yaml", []byte(`scheduler: priority
servers:
  s:
    rate: 8Mbps
    buffer: 1kB
    gates: {entries: [{open: [0], for: 1ms}]}
flows:
  f: {path: [s], period: 1ms, max_packet: 100B}`))
	if err != nil {
		t.Fatal(err)
	}
	var set []string
	lines := map[string]int{}
	for range 100 {
		unknown := sim.Know(set).FirstUnknown(network)
		if unknown == nil {
			break
		}
		set = append(set, unknown.Field)
		lines[unknown.Field] = unknown.Span.Line
	}
	for field, want := range map[string]int{"RateLatency.Rate": 3, "GateEntry.For": 6, "Flow.Period": 8} {
		if lines[field] != want {
			t.Errorf("%s is found on line %d, want %d", field, lines[field], want)
		}
	}
	for _, harmless := range []string{"Server.Buffer", "Flow.Jitter", "Quantity.Value"} {
		if slices.Contains(set, harmless) {
			t.Errorf("%s is found, though it changes nothing here", harmless)
		}
	}
}
