package report

import "nclint/schema"

// A scope limits what goes on the page. It depends on the size of the network
// and never on the clock, so that the same spec gives the same page.
type scope struct {
	flows, findings, boxes int
	// blamed and detailed count the flows with shares and with hops, and
	// samples the analyses at other loads.
	blamed, detailed, samples int
	// timelines counts the gated flows that have one.
	timelines int
	// witnesses counts the flows that are simulated.
	witnesses int
	headroom  bool
}

func scopeFor(network *schema.Network) scope {
	// An analysis slows down with the number of hops, and of pairs of hops on one path.
	hops, pairs := 0, 0
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			hops += len(path.Servers)
			pairs += len(path.Servers) * (len(path.Servers) - 1) / 2
		}
	}
	s := scope{flows: 20_000, detailed: 20_000, findings: 1000, boxes: 1200, timelines: 200, witnesses: 20}
	switch {
	case hops <= 6000 && pairs <= 65_000:
		s.blamed, s.samples, s.headroom = 500, 14, true
	case hops <= 60_000 && pairs <= 500_000:
		s.blamed, s.samples = 100, 3
	default:
		s.blamed, s.detailed, s.timelines, s.witnesses = 10, 100, 100, 3
	}
	return s
}
