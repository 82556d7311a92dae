package rules_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

const policedSpec = `
servers:
  s1: {rate: 100Mbps, latency: 16us, buffer: 13kB}
  s2: {rate: 100Mbps}
  full: {rate: 1Mbps, buffer: 1kB}
flows:
  camera: {path: [s1, s2], rate: 8Mbps, burst: 12kB}
  pulse: {path: [s2], period: 1ms, max_packet: 125B, budget: {delay: 10ms}}
  flood: {path: [full], rate: 2Mbps, burst: 128B}
groups:
  video: {at: s1, flows: [camera]}
`

func writeTemporary(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func police(t testing.TB, spec, constraints string) ([]checker.Finding, error) {
	t.Helper()
	network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	policy, err := schema.LoadPolicy(t.Context(), writeTemporary(t, "p.cue", constraints+"\n"+`policy: {name: "p", message: "m"}`))
	if err != nil {
		return nil, err
	}
	return checker.Check(t.Context(), network, []checker.Rule{rules.FromPolicy(policy, policy.Judge)}, checker.Options{})
}

func TestPolicyFindings(t *testing.T) {
	for constraints, want := range map[string][]string{
		`flows: [_]: hops: <=2`:                          nil,
		`flows: [_]: {hops: <=1, rate_bps: >1e6}`:        {"flows camera hops", "flows pulse rate_bps"},
		`flows: [=~"^c"]: servers: [...!="s2"]`:          {"flows camera servers"},
		`flows: [_]: delay_budget_seconds: !=null`:       {"flows camera delay_budget_seconds", "flows flood delay_budget_seconds"},
		`flows: camra: hops: <9, flows: gone?: hops: <9`: {"flows camra"},
		`flows: [_]: F={if F.hops > 1 {error("long")}}`:  {"flows camera"},
		`#Short: {hops: <2, ...}, flows: [_]: #Short`:    {"flows camera hops"},
		`servers: s1: scheduler: "fifo" | "priority"`:    {"servers s1 scheduler"},
		`groups: [_]: backlog_bits: <1000`:               {"groups video backlog_bits"},
		`network: stability: "stable"`:                   {"network stability"},

		// An unbounded value meets no constraint on a number.
		`flows: [_]: delay_seconds: <1`:                       {"flows flood delay_seconds"},
		`flows: [_]: delay_seconds: >0`:                       {"flows flood delay_seconds"},
		`flows: [_]: delay_seconds: !=0`:                      {"flows flood delay_seconds"},
		`flows: [_]: F={_bytes: (F.backlog_bits / 8) & <1e9}`: {"flows flood"},

		// A broken entry hides nothing that is wrong with the whole.
		`flows: [_]: hops: <2, network: _, if network.flow_count > 1 {error("many")}`: {"network", "flows camera hops"},
		`flows: _, _sum: (flows.camera.rate_bps + flows.pulse.rate_bps) & <1e6`:       {"network"},
	} {
		findings, err := police(t, policedSpec, constraints)
		var got []string
		for _, finding := range findings {
			got = append(got, finding.Subject)
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", constraints, err, diff)
		}
	}
}

func TestBrokenPolicyIsNoPass(t *testing.T) {
	for constraints, want := range map[string]string{
		``:                                  "constrains nothing",
		`flows: [_]: hops: <=`:              "p.cue:2:",
		`flow: [_]: hops: <=5`:              `unknown field "flow"`,
		`flows: [_]: hopz: 1`:               `unknown field "hopz"`,
		`flows: [_]: hopz?: <=5`:            `unknown field "hopz"`,
		`flows: [_]: delay_seconds: <"1ms"`: "cannot be decided",
		`flows: [_]: F={if F.dely > 1 {hops: 0}}`: "undefined field: dely",
		`flows: [_]: F={_ok: true & F.dely < 1}`:  "undefined field: dely",
		`flows: _, _n: flows.nothing & <1`:        "undefined field: nothing",
		`#Short: {hops: <9}, flows: [_]: #Short`:  "shuts out facts",
		`policy: severity: "fatal", network: _`:   "severity must be",

		`network: _, if network.flow_cnt > 1 {flows: [_]: hops: <2}`: "undefined field: flow_cnt",
	} {
		if _, err := police(t, policedSpec, constraints); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", constraints, err, want)
		}
	}
}

func BenchmarkPolicyOn3000Flows(b *testing.B) {
	var spec strings.Builder
	spec.WriteString("servers: {s1: {rate: 100Gbps}, s2: {rate: 100Gbps}}\nflows:\n")
	for i := range 3000 {
		fmt.Fprintf(&spec, "  f%d: {path: [s1, s2], rate: 1Mbps, burst: 1kB}\n", i)
	}
	for _, most := range []int{5, 1} {
		b.Run(fmt.Sprint("hops<=", most), func(b *testing.B) {
			for b.Loop() {
				if _, err := police(b, spec.String(), fmt.Sprint("flows: [_]: hops: <=", most)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestPoliciesSeeThePieceThatTheAnalysisUses(t *testing.T) {
	const late, early = "{rate: 1Gbps, latency: 2s}", "{rate: 1000Mbps, latency: 1s}"
	for _, pieces := range []string{late + ", " + early, early + ", " + late} {
		spec := "servers: {s: {service: [" + pieces + "]}}\nflows: {f: {path: [s], rate: 0, burst: 1b}}"
		if findings, err := police(t, spec, "servers: s: latency_seconds: 1"); err != nil || len(findings) > 0 {
			t.Errorf("%s: got %v, %v", pieces, findings, err)
		}
	}
}
