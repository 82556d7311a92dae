package report

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"nclint/checker"
)

// A tab shows one page, and fails its test on any error in it or request from it.
type tab struct {
	*testing.T
	ctx context.Context
}

// startBrowser leaves --no-sandbox to chromedp, which passes it only for root.
func startBrowser(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on the PATH")
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.WindowSize(1440, 1000),
		chromedp.Flag("disable-gpu", true), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

func open(browser context.Context, t *testing.T, b *builder, fragment string) tab {
	file := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(file, must(assemble(must(b.build(t.Context())))), 0o666); err != nil {
		t.Fatal(err)
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(file)}
	ctx, closeTab := chromedp.NewContext(browser)
	var (
		lock     sync.Mutex
		troubles []string
	)
	err := chromedp.Listen(ctx, func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch event := event.(type) {
		case *runtime.EventExceptionThrown, *log.EventEntryAdded:
			troubles = append(troubles, string(must(json.Marshal(event))))
		case *network.EventRequestWillBeSent:
			if event.Request.URL != address.String() {
				troubles = append(troubles, "a request for "+event.Request.URL)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		closeTab()
		lock.Lock()
		defer lock.Unlock()
		expect(t, "troubles in the page", troubles, nil)
	})
	page := tab{t, ctx}
	page.do(chromedp.Navigate(address.String() + fragment))
	return page
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

// each gives a JavaScript expression in e for each element that a selector finds.
func (p tab) each(selector, expression string) []string {
	p.Helper()
	values, err := chromedp.Run(p.ctx, chromedp.Evaluate[[]string](fmt.Sprintf("[...document.querySelectorAll(%q)].map((e) => String(%s))", selector, expression)))
	if err != nil {
		p.Fatal(err)
	}
	return values
}

func (p tab) shows(selector string, want ...string) {
	p.Helper()
	expect(p.T, selector, p.each(selector, "e.textContent"), append([]string{}, want...))
}

func (p tab) press(selector, keys string) {
	p.Helper()
	if len(p.each(selector, "e.focus()")) != 1 {
		p.Fatalf("%s is not one element", selector)
	}
	p.do(chromedp.KeyEvent(keys))
}

func (p tab) lights(want ...string) {
	p.Helper()
	got := p.each("#map .box.lit text:not(.percent)", "e.textContent")
	expect(p.T, "lit boxes", slices.Sorted(slices.Values(got)), want)
}

const flowNames = "#flows tbody td:first-child"

func TestInBrowser(t *testing.T) {
	browser := startBrowser(t)

	t.Run("the tightest flow comes first", func(t *testing.T) {
		page := open(browser, t, builderOf(t, cell), "")
		page.shows("#verdict strong", "1 error", "Proved stable", "1 may be exceeded")
		page.shows("#findings dt", "Causes", "Fixes", "Help", "Flow")
		page.shows("#flow-bound .status", "over its budget of 200us")
		page.shows("#flow-blame tr:first-child button", "video")
		page.shows("#flow-plot text.budget, #flow-plot text.today", "budget 200us", "today 40.8%")
		page.shows("#groups tbody td:first-child", "both")
		page.lights("a", "b", "c", "plc")
		expect(t, "lanes in a cycle", page.each("#map .lane.cyclic title", `e.textContent.split("\n")[0]`), []string{"a->b", "b->c", "c->a"})
	})

	t.Run("choosing a flow", func(t *testing.T) {
		page := open(browser, t, builderOf(t, cell), "#flow=video")
		page.shows("#flow-bound .status", "within its budget of 1s")
		page.do(chromedp.Click(chromedp.CSS(`#flows tr[data-index="2"] button`)))
		page.shows("#flows tr[aria-current=true] button", "stop")
		page.shows("#flow-route summary", "This is the slowest of 2 paths")
		page.lights("a", "arm", "b", "c", "plc")
		page.press("#flow-choice", kb.ArrowUp)
		page.lights("a", "b", "c", "plc")
		expect(t, "address", page.each("body", "location.hash"), []string{"#flow=control"})
		page.press("#show-backlog", kb.Enter)
		page.shows("#flow-bound .status", "no budget")
	})

	t.Run("sorting and filtering", func(t *testing.T) {
		page := open(browser, t, builderOf(t, cell), "")
		page.shows(flowNames, "control", "video", "stop")
		page.press("#flows th[aria-sort] button", kb.Enter)
		page.shows(flowNames, "video", "control", "stop")
		page.press("#flows th:first-child button", kb.Enter)
		page.shows(flowNames, "control", "stop", "video")
		page.press("#flows input[type=search]", "A->PLC")
		page.shows(flowNames, "control", "stop")
		page.press("#flows input[type=checkbox]", " ")
		page.shows(flowNames, "control")
		page.shows("#flows [role=status]", "1 of 3")
	})

	t.Run("long tables come in pages", func(t *testing.T) {
		page := open(browser, t, builderOf(t, ring(17)), "")
		page.shows("#flows .more", "Show 2 more")
		page.press("#flows .more", kb.Enter)
		expect(t, "rows", len(page.each(flowNames, "e")), 17)
	})

	t.Run("zoom and pan", func(t *testing.T) {
		page := open(browser, t, builderOf(t, cell), "")
		view := func() string { return page.each("#map > g", `e.getAttribute("transform")`)[0] }
		seen := []string{view()}
		for _, key := range []string{"+", kb.ArrowLeft, "-"} {
			page.press("#map", key)
			if slices.Contains(seen, view()) {
				t.Errorf("the key %q gave no new view", key)
			}
			seen = append(seen, view())
		}
		page.press("#map", "0")
		expect(t, "the whole view", view(), seen[0])
		page.press("#servers tbody tr:first-child button", kb.Enter)
		expect(t, "the server sought", page.each("#map .sought title", `e.textContent.split("\n")[0]`), []string{"b->c"})
	})

	t.Run("networks without bounds or rates", func(t *testing.T) {
		page := open(browser, t, builderOf(t, overloaded), "")
		page.shows("#flow-bound .value, #flow-blame", "unbounded", "There is no finite bound, because s1 is overloaded.")
		page.shows("#flows .usage.over", "∞")

		unproven := builderOf(t, ring(10))
		unproven.options.Method = checker.SD
		page = open(browser, t, unproven, "")
		page.shows("#flow-plot text[transform]", "not proved stable")

		page = open(browser, t, builderOf(t, "servers: {s: {rate: 1Mbps}}\nflows: {f: {path: [s], rate: 0, burst: 0}}"), "")
		page.shows("#flow-plot", "There is no plot for this network.")
	})

	t.Run("queues", func(t *testing.T) {
		page := open(browser, t, builderOf(t, shaped), "")
		page.shows("#queues th", "Queue", "Served by", "Load", "Delay", "Backlog", "Buffer", "Used", "Credit")
		page.press("#queues input[type=checkbox]", " ")
		page.shows("#queues td:nth-child(-n+2)", "sw->arm/5", "idle_slope 20Mbps")
		page.press("#queues tbody button", kb.Enter)
		page.shows("#port td:first-child", "sw->arm/7", "sw->arm/5")
		page.press("#servers input[type=checkbox]", " ")
		page.shows("#servers td:first-child", "sw->arm")
	})

	t.Run("a failing queue marks its port", func(t *testing.T) {
		page := open(browser, t, builderOf(t, failingQueues), "#flow=lost")
		expect(t, "failing lanes", slices.Sorted(slices.Values(page.each("#map .lane.load-5 title", `e.textContent.split("\n")[0]`))), []string{"a->b", "b->a"})
		page.shows("#queues .fault", "overfull slot", "cannot keep up")
		page.shows("#flow-blame", "There is no finite bound, because the slot of queue 6 of a->b is overfull.")
	})

	t.Run("jitter and hops", func(t *testing.T) {
		page := open(browser, t, builderOf(t, shaped), "")
		page.shows("#flow [aria-pressed=true], #flow-bound .status", "Jitter", "over its budget of 10us")
		page.shows("#flow-bound .timing", "No delay is below 17 us.")
		page.shows("#flow-plot text.budget", "budget 10us")
		page.shows("#flow-choice option", "video", "control ✕")
		page.press("#flow-choice", kb.ArrowUp)
		page.shows("#flow-route td:is(:nth-child(1), :nth-child(3), :nth-child(4))", "plc->sw", "4", "priority", "sw->arm", "5", "idle_slope 20Mbps")

		page = open(browser, t, builderOf(t, cell), "")
		page.shows("#flow .buttons button:not([hidden])", "Delay", "Backlog")
		page.shows("#queues, #flow-bound .timing")
	})

	t.Run("replicas have one destination", func(t *testing.T) {
		page := open(browser, t, builderOf(t, replicated), "")
		page.lights("a", "b", "x", "y")
		page.shows("#flows td:nth-child(2)", "a → b")
		page.shows("#flow-route summary", "Copies take 2 paths to b; the first to arrive counts")
		page.shows("#flow-route details td", "a->x, x->b", "a->y, y->b")
		expect(t, "hops", len(page.each("#flow-route .route tbody tr", "e")), 4)
	})

	t.Run("nothing is cut off on a phone", func(t *testing.T) {
		for _, spec := range []string{longNames, shaped, overloaded, string(must(os.ReadFile("../../../../examples/failing/window.nc.yaml")))} {
			page := open(browser, t, builderOf(t, spec), "")
			page.do(chromedp.EmulateViewport(360, 740))
			page.each("details", "e.open = true")
			widths := page.each("html, .card, .scroller, .route, td", `e.scrollWidth > e.clientWidth + 1 ? e.outerHTML.slice(0, 200) : ""`)
			expect(t, "what is too wide", slices.Compact(widths), []string{""})
		}
	})

	t.Run("a column has one unit", func(t *testing.T) {
		page := open(browser, t, builderOf(t, longNames), "")
		page.shows("#flows td:is(:nth-child(3), :nth-child(4))", "100 us", "150us", "1600 us", "5000us")
		page.shows("#limits .usage.over", "213%", "200%")
		page.shows("#flow-bound .fixes") // Only its delay after a failure has one.
	})

	t.Run("names stay text", func(t *testing.T) {
		const name = "</script><img src=x onerror=alert(1)><!--\"'&amp;{{data}}\x1b\n\u202e"
		const shown = `</script><img src=x onerror=alert(1)><!--"'&amp;{{data}}\x1b\n\u202e`
		page := open(browser, t, builderOf(t, strings.ReplaceAll(`
name: NAME
servers: {NAME: {rate: 1Mbps, latency: 1ms}}
flows: {NAME: {path: [NAME], rate: 1kbps, burst: 1kB, budget: {delay: 1ms}}}
groups: {NAME: {at: NAME, flows: [NAME]}}`, "NAME", fmt.Sprintf("%+q", name))), "")
		page.shows("title:not(svg *)", shown+" · nclint report")
		page.shows("h1, #findings dd button, #flow-blame button, .listing td:first-child", slices.Repeat([]string{shown}, 7)...)
		page.shows("img, script:nth-of-type(3)")
	})
}

func TestPolicyRunsNoOtherScript(t *testing.T) {
	ctx := startBrowser(t)
	file := filepath.Join(t.TempDir(), "report.html")
	page := must(assemble(must(builderOf(t, cell).build(t.Context()))))
	if err := os.WriteFile(file, append(page, "<script>document.title = 'changed'</script>"...), 0o666); err != nil {
		t.Fatal(err)
	}
	tampered := tab{t, ctx}
	tampered.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()))
	tampered.shows("head title, h1", "cell · nclint report", "cell")
}
