package rules_test

import (
	"slices"
	"strings"
	"testing"

	"nclint/checker"
)

// blocking marks some links of a meshed spec, given as in "a-b".
func blocking(spec string, links ...string) string {
	for _, link := range links {
		ends := "[" + strings.Replace(link, "-", ", ", 1) + "]"
		spec = strings.Replace(spec, ends, ends+", blocked: true", 1)
	}
	return spec
}

func endStation(spec, node string) string {
	return strings.Replace(spec, node+": {forwards: true}", node+": {forwards: false}", 1)
}

// requireFindings wants as many findings as pieces of text, each in the message or the help of its own.
func requireFindings(t *testing.T, spec string, want ...string) {
	t.Helper()
	var got []string
	for _, finding := range findingsOf(t, spec) {
		got = append(got, finding.Message+"; "+finding.Help)
	}
	if !slices.EqualFunc(got, want, strings.Contains) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRings(t *testing.T) {
	const ring = "a-b b-c c-d d-a"
	allRound := []string{"from: a, to: b", "from: b, to: c", "from: d, to: c", "from: a, to: d"}
	guarded := func(ends, delay string) string { return ends + ", budget: {failures: 1, delay: " + delay + "}" }
	// Without a-b, f0 takes two hops over a-c, or three over a-d.
	twoSpares := func(delay string) string {
		return blocking(meshed("a-b b-c c-d a-c a-d", "", guarded("from: a, to: b", delay)), "a-c", "a-d")
	}
	tests := map[string]struct {
		spec string
		want []string
	}{
		"every link is used":      {meshed(ring, "", allRound...), []string{"every link of the loop d<->a, a<->b, b<->c and c<->d"}},
		"static routing":          {meshed(ring, "routing: static", allRound...), nil},
		"one link is blocked":     {blocking(meshed(ring, "", allRound...), "d-a"), nil},
		"through an end station":  {endStation(meshed(ring, "", allRound...), "a"), nil},
		"a listed path closes it": {meshed(ring, "", "from: a, to: c, prefer: b", "from: d, to: c", "path: [a, d]"), nil},
		"two rings": {meshed("a-b b-c c-a c-d d-e e-c", "", "from: a, to: [b, c]", "from: c, to: [b, d, e]", "from: d, to: e"),
			[]string{"loop c<->a", "loop e<->c"}},
		"a mesh": {meshed(ring+" a-c", "", append(allRound, "from: a, to: c")...), []string{"loop d<->a"}},

		"a spare that is not marked": {meshed(ring, "", allRound[:3]...), []string{"between d and a; it is part of a loop, and may be the spare way"}},
		"a spare switch":             {meshed("a-b b-c c-a", "", allRound[0]), []string{"node c; it is part", "b and c; it is part", "c and a; it is part"}},
		"a spare way that is marked": {blocking(meshed(ring, "ports: {d->a: {latency: 1us}}", allRound[0]), "d-a"), nil},
		"a spur":                     {meshed("a-b b-c", "", allRound[0]), []string{"or remove it", "or remove it"}},
		"a prefer without a say":     {meshed("a-b b-c", "", "from: a, to: b, prefer: c", allRound[1]), []string{"f0's prefer changes no bound"}},

		"the long way round":    {blocking(meshed(ring, "", "from: a, to: d, budget: {delay: 299us}"), "d-a"), []string{"f0's delay may reach 300 us"}},
		"the spare opens":       {blocking(meshed(ring, "", guarded("from: a, to: b", "300us")), "d-a"), nil},
		"and is too slow":       {blocking(meshed(ring, "", guarded("from: a, to: b", "299us")), "d-a"), []string{"without link a<->b, f0's delay may reach 300 us"}},
		"a path does not move":  {blocking(meshed(ring, "", guarded("path: [a, b]", "1ms")), "d-a"), []string{"f0 is lost: its path is fixed"}},
		"either spare may open": {twoSpares("299us"), []string{"without link a<->b, f0's delay may reach 300 us"}},
		"both spares will do":   {twoSpares("300us"), nil},
		// a-c would be shorter, but a and b are still joined over e, d and c.
		"nothing is cut": {blocking(meshed("a-b a-e e-d d-c c-b a-c", "", guarded("from: a, to: b", "399us")), "a-c"), []string{"delay may reach 400 us"}},
		"an end station holds nothing together": {
			endStation(blocking(meshed("a-b b-c c-a a-s s-b", "ignore: [unused-server spurs]", guarded("from: a, to: b", "200us")), "c-a"), "s"), nil},
		"an end station's spare": {endStation(blocking(meshed("a-b b-c c-a", "", guarded("from: a, to: b", "200us")), "c-a"), "a"), nil},
		"prefer does not bind": {meshed(ring, "routing: static", "from: a, to: c, prefer: b, period: 150us", "from: a, to: c, prefer: d, period: 150us, budget: {failures: 1}"),
			[]string{"a<->b, the network is not proved stable", "b<->c, the network", "c<->d, the network", "d<->a, the network"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { requireFindings(t, test.spec, test.want...) })
	}
}

// Once a-b has failed and c-d has opened, the station s is two links from d and no longer three.
func TestAnOpenedLinkMayDrawAFlowThatDidNotCrossTheFailedOne(t *testing.T) {
	spec := meshed("a-b b-d d-e e-g a-c c-d s-c s-g", "",
		"from: s, to: d", "from: a, to: b, budget: {failures: 1, delay: 350us}")
	requireFindings(t, endStation(blocking(spec, "c-d"), "s"), "without link a<->b, f1's delay may reach 400 us")
}

func TestNothingIsSentOverABlockedLink(t *testing.T) {
	for flow, want := range map[string]string{
		"path: [a, c]":                  `the path crosses the link between "c" and "a", which is blocked`,
		"replicas: [[a, b, c], [a, c]]": "which is blocked",
		"from: a, to: c, avoid: b":      "there is no route",
		"paths: [[b, a], [b, c, a]]":    "which is blocked",
	} {
		got := lint(t, blocking(meshed("a-b b-c c-a", "", flow), "c-a"), nil)
		if len(got) != 1 || !strings.Contains(got[0], "error schema") || !strings.Contains(got[0], want) {
			t.Errorf("%s: got %q, want %q", flow, got, want)
		}
	}
}

func TestANewRouteHidesNothing(t *testing.T) {
	const triangle = "a-b a-c c-b"
	light, heavy := "from: a, to: b, period: 190us", "from: a, to: b, period: 150us"
	routeFixes := func(spec string) (messages []string) {
		for _, finding := range findingsOf(t, spec) {
			for _, fix := range finding.Fixes {
				if finding.Severity == checker.Error && strings.HasPrefix(fix.Message, "route") {
					messages = append(messages, fix.Message)
				}
			}
		}
		return messages
	}
	for name, test := range map[string]struct {
		spec string
		want []string
	}{
		"with static routing": {meshed(triangle, "routing: static", light, heavy), []string{"route f1 along a, c, b"}},
		"without":             {meshed(triangle, "", light, heavy), []string{"route f1 along a, c, b; the routes then use every link of a loop, which needs routing: static"}},
		// With via: c, f1 would be lost without a-c, and no longer load a-b.
		"where failures are checked": {meshed(triangle, "routing: static", light, heavy, "from: b, to: c, budget: {failures: 1}"), nil},
	} {
		if got := routeFixes(test.spec); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

// Without a-b, f0's frame joins that of f1 at a->c.
func TestBacklogsAfterAFailure(t *testing.T) {
	spec := func(more string) string {
		return meshed("a-b a-c c-b", more, "from: a, to: b, budget: {failures: 1}", "from: a, to: c")
	}
	group := func(budget string) string {
		return meshed("a-b a-c c-b", "groups: {g: {at: a->c, flows: [f1], budget: {backlog: "+budget+"}}}",
			"from: a, to: b, packets: 4, budget: {failures: 1}", "from: a, to: c, period: 250us")
	}
	small := spec("ports: {a->c: {buffer: 2000B}}")
	tests := map[string]struct {
		spec string
		want []string
	}{
		"a buffer":                   {small, []string{"without link a<->b, a->c's backlog may reach 2500 B, over its buffer of 2000B"}},
		"one that is enough":         {spec("ports: {a->c: {buffer: 2600B}}"), nil},
		"only on a detour":           {spec("ports: {c->b: {buffer: 1000B}}"), []string{"without link a<->b, c->b's backlog may reach"}},
		"a queue":                    {spec("ports: {c->b: {queues: {0: {buffer: 1000B}}}}"), []string{"without link a<->b, queue c->b/0's backlog"}},
		"a memory":                   {strings.Replace(spec(""), "c: {", "c: {memory: 1000B, ", 1), []string{"without link a<->b, c's backlog"}},
		"a group":                    {group("2000B"), []string{"without link a<->b, group g's backlog"}},
		"a group that holds":         {group("9000B"), nil},
		"failures are not asked for": {strings.Replace(small, "failures: 1", "failures: 0", 1), []string{"may be the spare way"}},
		"the failure is accepted":    {strings.Replace(small, "[a, b]", "[a, b], ignore: [link-failure never]", 1), nil},
		"that of the port's own link is": {strings.Replace(small, "[a, c]", "[a, c], ignore: [link-failure never]", 1),
			[]string{"link-failure", "without link a<->b, a->c's backlog"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { requireFindings(t, test.spec, test.want...) })
	}
}
