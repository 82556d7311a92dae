package checker_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"nclint/checker"
)

// scheduledHop has a frame of 10 us that joins the queue of sw->b at 12 us. It takes that port's gates.
const scheduledHop = `
scheduler: priority
overhead: 0
clock: {precision: 0}
nodes: {a: {}, sw: {latency: 2us, min_latency: 2us}, b: {}}
links: [{between: [a, sw], rate: 100Mbps}, {between: [sw, b], rate: 100Mbps}]
ports: {sw->b: {gates: %s}}
flows:
  f: {path: [a, sw, b], period: 1ms, offset: 0us, max_packet: 125B, min_packet: 125B, priority: 7}
`

func oneWindow(opens, lasts int) string {
	return fmt.Sprintf(scheduledHop, fmt.Sprintf("{offset: %dus, entries: [{open: [7], for: %dus}, {open: [], for: %dus}]}", opens, lasts, 1000-lasts))
}

func timelineOf(t *testing.T, spec string, flow int) (*checker.Timeline, error) {
	t.Helper()
	solved, err := checker.Solve(t.Context(), parse(t, spec), checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solved.Timeline(flow)
}

func micros(from, to float64) checker.Interval {
	return checker.Interval{From: from / 1e6, To: to / 1e6}
}

func TestTimelineByHand(t *testing.T) {
	for name, test := range map[string]struct {
		spec   string
		leaves checker.Interval
		open   []checker.Interval
		missed *checker.Interval
	}{
		"in time":  {oneWindow(15, 20), micros(25, 25), []checker.Interval{micros(15, 35)}, nil},
		"too late": {oneWindow(1, 20), micros(1011, 1011), []checker.Interval{micros(1, 21), micros(1001, 1021)}, new(micros(1, 21))},
	} {
		got, err := timelineOf(t, test.spec, 0)
		if err != nil {
			t.Fatal(err)
		}
		want := []checker.Stop{
			{Server: 0, Priority: 7, Leaves: micros(10, 10)},
			{Server: 1, Priority: 7, Joins: micros(12, 12), Leaves: test.leaves, Open: test.open, Missed: test.missed},
		}
		if diff := cmp.Diff(want, got.Stops, cmpopts.EquateApprox(0, 1e-13)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
		if strings.Contains(got.Miss, "closes 1us too soon") != (test.missed != nil) {
			t.Errorf("%s: the miss is %q", name, got.Miss)
		}
	}
}

func TestTimelineWithoutABound(t *testing.T) {
	got, err := timelineOf(t, oneWindow(15, 5), 0)
	if err != nil {
		t.Fatal(err)
	}
	if last := got.Stops[1]; !math.IsInf(last.Leaves.From, 1) || math.IsInf(got.Span.To, 1) || !slices.Contains(last.Open, micros(15, 20)) {
		t.Errorf("a frame that fits no window has %+v", got)
	}
}

func TestTimelineKeepsTheWindowsNearTheFrame(t *testing.T) {
	// The frame waits out 900 windows that are too short for it.
	entries := strings.Repeat("{open: [7], for: 500ns}, {open: [], for: 500ns}, ", 900)
	got, err := timelineOf(t, fmt.Sprintf(scheduledHop, "{entries: ["+entries+"{open: [7], for: 50us}, {open: [], for: 50us}]}"), 0)
	if err != nil {
		t.Fatal(err)
	}
	last := got.Stops[1]
	if len(last.Open) > 24 || !slices.Contains(last.Open, micros(12, 12.5)) || !slices.Contains(last.Open, micros(900, 950)) {
		t.Errorf("the windows are %v", last.Open)
	}
	for k := range 900 {
		holds := func(i checker.Interval) bool { at := (float64(k) + 0.25) / 1e6; return i.From < at && at < i.To }
		if slices.ContainsFunc(last.Open, holds) == slices.ContainsFunc(last.Unlisted, holds) {
			t.Fatalf("window %d is in both or neither of %v and %v", k, last.Open, last.Unlisted)
		}
	}
}

func TestNoTimeline(t *testing.T) {
	for name, spec := range map[string]string{
		"no clock":    strings.NewReplacer("clock: {precision: 0}", "", "offset: 0us,", "", "offset: 15us,", "").Replace(oneWindow(15, 20)),
		"always open": fmt.Sprintf(scheduledHop, "{entries: [{open: [7], for: 1ms}]}"),
	} {
		if got, err := timelineOf(t, spec, 0); got != nil || err != nil {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	if _, err := timelineOf(t, oneWindow(15, 20), 1); err == nil {
		t.Error("a flow that is not there is no error")
	}
}
