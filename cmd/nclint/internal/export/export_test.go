package export_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/cmd/nclint/internal/export"
	"nclint/rules"
	"nclint/schema"
)

// specWith has one port to export, s->b, which is the second server.
func specWith(port, flows string) string {
	return `scheduler: priority
overhead: 20B
clock: {precision: 1us}
nodes: {a: {}, s: {latency: 5us}, b: {}}
links: [{between: [a, s], rate: 1Gbps}, {between: [s, b], rate: 1Gbps}]
ports: {s->b: {` + port + "}}\nflows:\n" + flows
}

func analyse(t *testing.T, folder, spec string) (*schema.Network, *checker.Analysis) {
	t.Helper()
	network, err := schema.Parse(t.Context(), filepath.Join(folder, "a.nc.yaml"), []byte(spec))
	if err != nil {
		t.Fatalf("%v\n%s", err, spec)
	}
	analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return network, analysis
}

func exported(t *testing.T, format, spec string, lowestFirst bool) (*export.Config, *checker.Analysis) {
	t.Helper()
	network, analysis := analyse(t, "", spec)
	options := export.Options{Server: 1, Device: "eth2", LowestFirst: lowestFirst}
	config, err := export.TC(network, analysis, options)
	if format == "yang" {
		config, err = export.YANG(network, options)
	}
	if err != nil {
		t.Fatal(err)
	}
	return config, analysis
}

// randomPort has gates, shapers, both, preemption, a round of quanta, or gates that hold preemptable frames.
func randomPort(random *rand.Rand) (port, flows string, inRound bool) {
	priorities := random.Perm(8)[:2+random.IntN(3)]
	first, kind := []int{0, 3, -5, 40}[random.IntN(4)], random.IntN(6)
	var mapped, queues, entries []string
	for k, priority := range priorities {
		flows += fmt.Sprintf("  f%d: {from: a, to: b, priority: %d, period: 1ms, offset: %dus, max_packet: %dB}\n", k, priority, random.IntN(900), 64+random.IntN(1400))
		queue := first + k
		mapped = append(mapped, fmt.Sprintf("%d: %d", priority, queue))
		entries = append(entries, fmt.Sprintf("{open: [%d, %d], for: %dns, hold: %t}",
			queue, first+random.IntN(len(priorities)), 100_000+50_000*random.IntN(3), kind == 5 && k > 0 && random.IntN(3) > 0))
		switch {
		case (kind == 1 || kind == 2) && random.IntN(2) == 0:
			queues = append(queues, fmt.Sprintf("%d: {idle_slope: %dkbps}", queue, 100_000+random.IntN(100_000)))
		case (kind == 3 || kind == 5) && k == 0:
			queues = append(queues, fmt.Sprintf("%d: {preemptable: true}", queue))
		case kind == 4 && k < 2:
			queues = append(queues, fmt.Sprintf("%d: {quantum: %dB}", queue, 500+random.IntN(3000)))
		}
	}
	port = fmt.Sprintf("priority_map: {%s}, queues: {%s}", strings.Join(mapped, ", "), strings.Join(queues, ", "))
	if kind < 2 || kind == 5 {
		port += fmt.Sprintf(", gates: {offset: %dus, entries: [%s]}", random.IntN(2000), strings.Join(entries, ", "))
	}
	return port, flows, kind == 4
}

func TestReadBackGivesTheSameBounds(t *testing.T) {
	random, folder, bounded := rand.New(rand.NewPCG(1, 5)), t.TempDir(), 0
	portConfig := slices.DeleteFunc(rules.All(), func(rule checker.Rule) bool { return rule.Name != "port-config" && rule.Name != "unmodelled" })
	for range 80 {
		port, flows, inRound := randomPort(random)
		for _, format := range []string{"tc", "yang"} {
			if inRound && format == "yang" {
				continue
			}
			first := []string{"highest", "lowest"}[random.IntN(2)]
			config, want := exported(t, format, specWith(port, flows), first == "lowest")
			if err := os.WriteFile(filepath.Join(folder, "config"), []byte(config.Text), 0o600); err != nil {
				t.Fatal(err)
			}
			if inRound {
				first = "lowest"
			}
			network, got := analyse(t, folder, specWith("config: config, first: "+first, flows))
			// YANG rounds a slope behind gates to whole bit/s.
			tolerance := map[string]float64{"tc": 1e-12, "yang": 1e-6}[format]
			for i, flow := range want.Flows {
				for _, pair := range [][2]float64{{got.Flows[i].Delay.Value, flow.Delay.Value}, {got.Flows[i].Backlog.Value, flow.Backlog.Value}} {
					if pair[0] != pair[1] && !(math.Abs(pair[0]/pair[1]-1) <= tolerance) {
						t.Fatalf("f%d has %g, want %g\n%s\n%s", i, pair[0], pair[1], port, config.Text)
					}
				}
			}
			if want.Stability != checker.Stable {
				continue
			}
			bounded++
			if findings, err := checker.Check(t.Context(), network, portConfig, checker.Options{}); err != nil || len(findings)+len(config.Losses) > 0 {
				t.Fatalf("%v, %v, %v\n%s", err, findings, config.Losses, config.Text)
			}
		}
	}
	if bounded < 100 {
		t.Errorf("only %d ports had bounds to compare", bounded)
	}
}

const twoFlows = `  high: {from: a, to: b, priority: 1, period: 1ms, min_packet: 64B, max_packet: 480B}
  low: {from: a, to: b, period: 1ms, min_packet: 64B, max_packet: 1480B}
`

// Credit grows for one low frame of 1500B, and falls for one of its own of 500B.
func TestCredits(t *testing.T) {
	config, _ := exported(t, "tc", specWith("queues: {1: {idle_slope: 100Mbps}}", twoFlows), false)
	if want := "parent 100:2 cbs \\\n    idleslope 100000 sendslope -900000 hicredit 150 locredit -450 offload 1"; !strings.Contains(config.Text, want) {
		t.Errorf("no %q in\n%s", want, config.Text)
	}
}

func TestLossesAreNamed(t *testing.T) {
	for _, test := range []struct{ format, port, want string }{
		{"tc", "queues: {1: {ats: true}}", "the ats of queue 1"},
		{"yang", "queues: {1: {cqf: 250us}}", "the cqf of queue 1"},
		{"tc", "queues: {1: {weight: 2}, 0: {weight: 1}}", "the weight of queue 0"},
		{"yang", "queues: {1: {quantum: 2kB}, 0: {quantum: 1kB}}", "the quantum of queue 0"},
		{"tc", "queues: {1: {idle_slope: 10000.5kbps}}", "rounded to whole kbit/s"},
		{"tc", "gates: {entries: [{open: [0, 1], for: 100000.5ns}]}", "rounded to whole nanoseconds"},
		{"yang", "background: {max_packet: 1kB, priority: -1}", "priority -1 is left out"},
	} {
		config, _ := exported(t, test.format, specWith(test.port, twoFlows), false)
		if !strings.Contains(strings.Join(config.Losses, "\n"), test.want) || !strings.Contains(config.Text, test.want) {
			t.Errorf("%s: no %q in %q and\n%s", test.port, test.want, config.Losses, config.Text)
		}
	}
}

func TestWhatTheDeviceNeedsBesidesIsNoted(t *testing.T) {
	const spec = `scheduler: priority
overhead: 20B
nodes: {a: {}, s: {cut_through: 24B}, t: {}, b: {}, c: {}}
links: [{between: [s, a], rate: 1Gbps}, {between: [a, t], rate: 1Gbps}, {between: [t, s], rate: 1Gbps}]
buses: {t1s: {nodes: [c, s, b], rate: 10Mbps, burst: 1}}
flows:
  stop: {replicas: [[a, s, b], [a, t, s, b]], period: 1ms, max_packet: 100B}
`
	network, analysis := analyse(t, "", spec)
	options := export.Options{Device: "eth2"}
	options.Server = slices.IndexFunc(network.Servers, func(server schema.Server) bool { return server.Name == "s->t1s" })
	script, err := export.TC(network, analysis, options)
	if err != nil {
		t.Fatal(err)
	}
	yang, err := export.YANG(network, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"the cut_through of 24B", "the replicas of stop",
		"ethtool's set-plca-cfg are enable on node-id 1 node-cnt 3 to-tmr 32 burst-cnt 1 burst-tmr 128",
	} {
		for _, text := range []string{script.Text, yang.Text} {
			if !strings.Contains(text, want) {
				t.Errorf("no %q in\n%s", want, text)
			}
		}
	}
}
