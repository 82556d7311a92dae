package play

import (
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/sim"
)

func TestRefusals(t *testing.T) {
	const frames = "rate: 1Mbps, burst: 1kB, max_packet: 100B"
	for _, test := range []struct{ server, flow, want string }{
		{"service: [{rate: 1Mbps}, {rate: 9Mbps, latency: 1ms}]", frames, `1:11: server "s" cannot be simulated: it has a general service curve`},
		{"rate: 8Mbps", "rate: 1Mbps, burst: 1kB", `2:9: flow "f" cannot be simulated: it is a fluid`},
		{"rate: 0", frames, "takes more than 1000s"},
		{"rate: 8Mbps, latency: 1e20s", frames, "above 1000s"},
		{"rate: 8Mbps", "period: 1e-20s, max_packet: 1B", "less than a picosecond"},
	} {
		_, err := New(parse(t, "servers: {s: {"+test.server+"}}\nflows: {f: {path: [s], "+test.flow+"}}"))
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %s", err, test.want)
		}
	}
}

func TestAnUnknownSchedulerIsRefused(t *testing.T) {
	network := parse(t, "servers: {s: {rate: 8Mbps}}\nflows: {f: {path: [s], period: 1ms, max_packet: 1B}}")
	network.Servers[0].Scheduler = "lottery"
	if _, err := New(network); err == nil || !strings.Contains(err.Error(), `does not know the scheduler "lottery"`) {
		t.Errorf("got %v", err)
	}
}

// A mechanism that is struck from the list stands for one that the schema has gained.
func TestAFieldThatNoMechanismPlaysIsRefused(t *testing.T) {
	network := parse(t, `scheduler: priority
queues: {0: {idle_slope: 1Mbps}}
servers: {s: {rate: 8Mbps}}
flows: {f: {path: [s], period: 1ms, max_packet: 1B}}`)
	others := slices.DeleteFunc(slices.Clone(mechanisms), func(m mechanism) bool { return slices.Contains(m.fields, "Queue.IdleSlope") })
	all := known
	defer func() { known = all }()
	known = func() sim.Known { return fieldsOf(others) }
	const want = "2:10: the network cannot be simulated: the simulator does not know the setting Queue.IdleSlope"
	if _, err := New(network); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
