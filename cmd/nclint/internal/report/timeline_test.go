package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"nclint/checker"
)

// scheduled has a frame of 10 us that joins the queue of sw->b at 12 us, and one window there in each millisecond.
func scheduled(opens, lasts int) string {
	return fmt.Sprintf(`
scheduler: priority
overhead: 0
clock: {precision: 0}
nodes: {a: {}, sw: {latency: 2us, min_latency: 2us}, b: {}}
links: [{between: [a, sw], rate: 100Mbps}, {between: [sw, b], rate: 100Mbps}]
ports:
  sw->b: {gates: {offset: %dus, entries: [{open: [7], for: %dus}, {open: [], for: %dus}]}}
flows:
  f: {path: [a, sw, b], period: 1ms, offset: 0us, max_packet: 125B, min_packet: 125B, priority: 7}
`, opens, lasts, 1000-lasts)
}

func withoutClock(spec string) string {
	return strings.NewReplacer("clock: {precision: 0}", "", "offset: 0us,", "", "offset: 15us,", "").Replace(spec)
}

const ungatedFlow = "  back: {path: [b, sw, a], period: 1ms, max_packet: 125B}\n"

func TestOnlyLongWaitsAreSqueezed(t *testing.T) {
	for opens, waits := range map[int]int{15: 0, 100: 0, 900: 1, 1: 1} {
		way := must(builderOf(t, scheduled(opens, 20)).build(t.Context())).Flows[0].Timeline
		expect(t, "waits", len(way.Squeezed), waits)
		first, last := way.Stops[0], way.Stops[1]
		window := last.Open[len(last.Open)-1]
		// The frame takes 10 us at both ports, before any wait and after it.
		before, after := first.Leaves[1]-first.Joins[0], last.Leaves[1]-window[0]
		if before < axisLength/30 || max(before-after, after-before) > 1 || len(way.Ticks) < 2 {
			t.Errorf("with a window at %d us, the timeline is %+v", opens, way)
		}
	}
}

func TestAHoldIsDrawnFromItsAdvance(t *testing.T) {
	spec := strings.NewReplacer(
		"for: 20us}", "for: 20us, hold: true}",
		"{gates: {", "{background: {max_packet: 1500B}, queues: {0: {preemptable: true}}, gates: {hold_advance: 5us, ",
	).Replace(scheduled(15, 20))
	stops := must(builderOf(t, spec).build(t.Context())).Flows[0].Timeline.Stops
	expect(t, "holds without gates", len(stops[0].Held), 0)
	expect(t, "holds", len(stops[1].Held), 1)
	// The frame leaves the first port at 10 us.
	expect(t, "its start", stops[1].Held[0][0], stops[0].Leaves[1])
	expect(t, "its end", stops[1].Held[0][1], stops[1].Open[0][1])
}

func TestWhyThereIsNoTimeline(t *testing.T) {
	for why, spec := range map[string]string{
		"the spec has no `clock`":          withoutClock(scheduled(15, 20)),
		"a->sw has ats":                    strings.Replace(scheduled(15, 20), "ports:", "ports:\n  a->sw: {queues: {7: {ats: true}}}", 1),
		"method sd does not use the clock": scheduled(15, 20),
	} {
		b := builderOf(t, spec+ungatedFlow)
		if strings.HasPrefix(why, "method") {
			b.options.Method = checker.SD
		}
		doc := must(b.build(t.Context()))
		expect(t, "why", doc.AnyPhases, why)
		expect(t, "gates", []gating{doc.Flows[0].Gates, doc.Flows[1].Gates}, []gating{anyPhases, ""})
	}
	doc := must(builderOf(t, strings.Replace(scheduled(15, 20), "open: []", "open: [7]", 1)).build(t.Context()))
	expect(t, "an open gate", doc.Flows[0].Gates, neverShut)
}

func TestOnlyTheTightestFlowsHaveTimelines(t *testing.T) {
	b := builderOf(t, scheduled(15, 50)+"  g: {path: [a, sw, b], period: 1ms, offset: 0us, max_packet: 125B, priority: 7, budget: {delay: 1ms}}")
	b.scope.timelines = 1
	doc := must(b.build(t.Context()))
	expect(t, "gates", []gating{doc.Flows[0].Gates, doc.Flows[1].Gates}, []gating{leftOut, drawn})
	expect(t, "omissions", doc.Omissions, []string{"Only the 1 gated flows nearest to their budgets have a timeline."})
}

func TestFaultsOfGatedQueues(t *testing.T) {
	for fault, spec := range map[string]string{
		"":                       scheduled(15, 10),
		"not proved to keep up":  withoutClock(scheduled(15, 10)),
		"a frame fits no window": scheduled(15, 5),
		"cannot keep up":         strings.Replace(scheduled(15, 10), "period: 1ms", "period: 500us", 1),
	} {
		doc := must(builderOf(t, spec).build(t.Context()))
		k := slices.IndexFunc(doc.Queues, func(q queue) bool { return q.Name == "sw->b/7" })
		expect(t, "fault", doc.Queues[k].Fault, fault)
	}
}

func TestTimelineInBrowser(t *testing.T) {
	browser := startBrowser(t)

	t.Run("a missed window", func(t *testing.T) {
		page := open(browser, t, builderOf(t, scheduled(1, 20)+ungatedFlow), "#flow=f")
		page.shows(".timeline p", "Release at 0", "a->sw joins at 0, leaves at 10us; always open",
			"sw->b joins at 12us, leaves at 1011us", "may miss the window from 1us to 21us")
		page.shows("#flow-timeline .miss", "f may miss the window from 1us to 21us of queue 7 of sw->b: it joins the queue at 12us, and the gate closes 1us too soon for it.")
		page.shows("#flow-blame tr:first-child td:first-child", "wait for the gates of sw->b cycle 1ms, line 8")

		page.do(chromedp.EmulateViewport(360, 800))
		expect(t, "ticks that are clear of the next, and in the panel", slices.Compact(page.each("#flow-timeline .tick span", `e.getBoundingClientRect().right <=
			(e.parentNode.nextSibling?.firstChild.getBoundingClientRect().left ?? e.closest("aside").getBoundingClientRect().right)`)), []string{"true"})
		page.press("#flow-choice", "b")
		page.shows("#flow-timeline *")
	})

	t.Run("a miss within the budget is no fault", func(t *testing.T) {
		page := open(browser, t, builderOf(t, strings.Replace(scheduled(1, 20), "priority: 7}", "priority: 7, budget: {delay: 2ms}}", 1)), "")
		page.shows(".harmless .fault", "may miss the window from 1us to 21us")
	})

	t.Run("a full schedule is no fault", func(t *testing.T) {
		page := open(browser, t, builderOf(t, scheduled(15, 10)), "")
		page.shows(".fault, .miss, #map .load-5, .dot.load-5")
		expect(t, "windows", len(page.each(".timeline .window", "e")), 2)
	})

	t.Run("no bound", func(t *testing.T) {
		page := open(browser, t, builderOf(t, scheduled(15, 5)), "")
		page.shows(".timeline li:last-child p", "sw->b joins at 12us, and fits no window")
		expect(t, "windows", len(page.each(".timeline li:last-child .window", "e")), 1)
		expect(t, "the stay reaches the end", page.each(".endless", "e.offsetLeft + e.offsetWidth >= e.parentNode.offsetWidth - 1"), []string{"true"})
	})

	t.Run("no clock", func(t *testing.T) {
		page := open(browser, t, builderOf(t, withoutClock(scheduled(15, 20))), "")
		page.shows("#flow-timeline p", "Its bounds hold for any phases of the gates, since the spec has no clock.")
	})
}

func TestTicksKeepOneUnit(t *testing.T) {
	expect(t, "close", []string{tickText(0, 5e-5), tickText(1.05e-3, 5e-5), tickText(1.1e-3, 5e-5)}, []string{"0", "1050us", "1100us"})
	expect(t, "far apart", []string{tickText(5e-4, 5e-4), tickText(1e-3, 5e-4)}, []string{"0.5ms", "1ms"})
}
