package report

import "testing"

func TestWitnessInBrowser(t *testing.T) {
	browser := startBrowser(t)
	page := open(browser, t, builderOf(t, `
scheduler: priority
background: {max_packet: 100B}
servers: {s1: {rate: 8Mbps}, s2: {rate: 8Mbps, latency: 9us}}
flows:
  f: {path: [s1, s2], period: 10ms, max_packet: 20B, priority: 1, budget: {delay: 300us}}
  g: {path: [s2], period: 10ms, packets: 2, max_packet: 30B, priority: 2}`), "")
	page.shows("#flow-witness .miss", "The budget can really be missed: a short search reached 309 us.")
	page.shows(".run p", "s1 120.000 us here", "s2 189.000 us here")
	expect(t, "bars", page.each(".run li:last-child .spell", "e.title"), []string{
		"9.000 us: is held by the node's latency", "100.000 us: waits for 1 frame of lower priority: the background",
		"30.000 us: waits for 1 frame of higher priority: g", "30.000 us: waits for 1 frame of higher priority: g", "20.000 us: is sent",
	})
	page.shows("#flow-witness .keys li", "latency", "lower priority", "higher priority", "this frame is sent")

	page = open(browser, t, builderOf(t, overloaded), "")
	page.shows("#flow-witness p", `None was tried, as flow "heavy" cannot be simulated: it is a fluid, without frames; state its largest frame, as in max_packet: 1500B.`)
}
