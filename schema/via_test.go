package schema_test

import (
	"strings"
	"testing"

	"nclint/schema"
)

func TestViaAvoidAndPrefer(t *testing.T) {
	const square = `nodes: {a: {}, b: {}, c: {}, d: {}, stub: {}, station: {forwards: false}}
links: [{between: [a, b], rate: 1Gbps}, {between: [b, c], rate: 1Gbps}, {between: [c, d], rate: 1Gbps}, {between: [d, a], rate: 1Gbps}, {between: [stub, b], rate: 1Gbps}]
flows: {f: {period: 1ms, max_packet: 100B, `
	for route, want := range map[string]string{
		"from: a, to: c, via: d":              "a->d d->c",
		"from: a, to: c, avoid: [d]":          "a->b b->c",
		"from: a, to: b, via: [c, d]":         "a->d d->c c->b",
		"from: a, to: c, via: stub":           `there is no route from "a" to "c" that crosses "stub"`,
		"from: a, to: c, avoid: [b, d]":       `that avoids "b" and "d"`,
		"from: a, to: c, avoid: stub":         "more than one shortest route",
		"from: a, to: c, avoid: c":            "one of its ends",
		"from: a, to: c, via: b, avoid: b":    "in both via and avoid",
		"from: a, to: c, via: station":        "does not forward",
		"from: a, to: c, via: nowhere":        `unknown node "nowhere"`,
		"from: a, to: c, via: [{}]":           "a name",
		"from: a, to: c, prefer: d":           "a->d d->c",
		"from: a, to: b, prefer: [c, d]":      "a->b",
		"from: a, to: c, prefer: d, avoid: d": "a->b b->c",
		"from: a, to: c, prefer: [b, d]":      "more than one shortest route",
		"from: a, to: c, prefer: nowhere":     `unknown node "nowhere"`,
		"path: [a, b], prefer: c":             "prefer needs from and to",
		"path: [a, b], avoid: c":              "avoid needs from and to",
	} {
		var got []string
		if network, err := schema.Parse(t.Context(), "a.yaml", []byte(square+route+"}}")); err != nil {
			got = []string{err.Error()}
		} else {
			for _, j := range network.Flows[0].Paths[0].Servers {
				got = append(got, network.Servers[j].Name)
			}
		}
		if text := strings.Join(got, " "); !strings.Contains(text, want) || strings.Contains(text, "\n") {
			t.Errorf("%s: got %s, want %s", route, text, want)
		}
	}
}
