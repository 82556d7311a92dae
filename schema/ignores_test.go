package schema_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestIgnores(t *testing.T) {
	tests := []struct {
		name, text string
		want       []string
	}{
		{"servers.yaml", `# nclint:ignore top
name: "x # nclint:ignore quoted"
servers:
  # nclint:ignore above,also for a reason

  # Another comment.
  s1: &s {rate: 1Mbps}
  s2: {rate: 1Mbps} # nclint:ignore beside
  s3: *s
  # s4: {rate: 1Mbps} # nclint:ignore commented-out
flows: # nclint:ignore nobody
  a:
    # nclint:ignore inside
    path: [s1]
    rate: 1kbps # nclint:ignore field
    burst: 1kB
    # nclint:ignore last
  b:
    path: [s1]
    rate: 1kbps
    burst: 1kB
    ignore:
      - >-
        listed, too
        # nclint:ignore block
# nclint:ignore end
`, []string{
			`1 top "" [{ 0}]`,
			`4 above "for a reason" [{server 0} {server 2}]`,
			`4 also "for a reason" [{server 0} {server 2}]`,
			`8 beside "" [{server 1}]`,
			`11 nobody "" []`,
			`13 inside "" [{flow 0}]`,
			`15 field "" [{flow 0}]`,
			`17 last "" [{flow 0}]`,
			`23 listed "# nclint:ignore block" [{flow 1}]`,
			`23 too "# nclint:ignore block" [{flow 1}]`,
			`26 end "" []`,
		}},
		{"links.yaml", `ignore: [whole]
nodes:
  a: # nclint:ignore node
  b: {}
links:
  # nclint:ignore link
  - between: [a, b]
    rate: 1Gbps
flows:
  f: {path: [a, b], period: 1ms, max_packet: 1B}
  g: {path: [b, a], period: 1ms, max_packet: 1B}
groups:
  g: {at: a->b, flows: [f], ignore: [group]}
`, []string{
			`1 whole "" [{ 0}]`,
			`3 node "" [{node 0} {server 0}]`,
			`6 link "" [{link 0} {server 0} {server 1}]`,
			`13 group "" [{group 0}]`,
		}},
		{"ring.cue", `package ring

// nclint:ignore top
name: "\(1) // nclint:ignore quoted"
servers: s: rate: "1Gbps" // nclint:ignore beside
flows: {
	// nclint:ignore loop
	for i in [1, 2] {
		// nclint:ignore body
		"f\(i)": {path: ["s"], rate: 0, burst: 0, ignore: ["field"]}
	}
	g: {path: ["s"], rate: 0}
	g: {
		burst: 0
		// nclint:ignore second
	}
}
`, []string{
			`3 top "" [{ 0}]`,
			`5 beside "" [{server 0}]`,
			`7 loop "" [{flow 0} {flow 1}]`,
			`9 body "" [{flow 0} {flow 1}]`,
			`10 field "" [{flow 0} {flow 1}]`,
			`15 second "" [{flow 2}]`,
		}},
	}
	for _, test := range tests {
		var got []string
		for _, ignore := range parse(t, test.name, test.text).Ignores {
			got = append(got, fmt.Sprintf("%d %s %q %v", ignore.Span.Line, ignore.Rule, ignore.Reason, ignore.Entries))
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", test.name, diff)
		}
	}
}
