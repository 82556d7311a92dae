package bench

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// Times here are in nanoseconds, in each of which a link sends a bit.
const (
	hyperperiod   = 4_000_000
	switchLatency = 2000
	propagation   = 50
)

// A schedule is exact: each frame has a window of its own length at each port,
// which opens as it arrives. Switch sN has one station, eN.
type schedule struct {
	switches int
	layout   layout
	flows    []timedFlow
	windows  map[string][]window
	// background fills the time between the windows.
	background bool
	// moved has the offsets of gates that are not where they were planned.
	moved map[string]int
}

type timedFlow struct {
	path                 []string
	period, offset, bits int
}

type window struct{ open, close, queue int }

// A layout gives the switch that follows one on the way to another.
type layout func(switches, at, to int) int

func asTree(_, at, to int) int {
	for ; to > at; to = (to - 1) / 3 {
		if (to-1)/3 == at {
			return to
		}
	}
	return (at - 1) / 3
}

func asRing(switches, at, to int) int {
	if (to-at+switches)%switches <= switches/2 {
		return (at + 1) % switches
	}
	return (at + switches - 1) % switches
}

// asMesh has rows of five switches. Routes take the row or the column first, so that they form cycles.
func asMesh(switches, at, to int) int {
	const width = 5
	down := at + width*cmp.Compare(to/width, at/width)
	across := at + cmp.Compare(to%width, at%width)
	if across == at || across >= switches || down != at && down < switches && to%2 == 0 {
		return down
	}
	return across
}

func newSchedule(seed uint64, layout layout, switches, flows int) *schedule {
	random := rand.New(rand.NewPCG(seed, 1))
	s := &schedule{switches: switches, layout: layout, windows: map[string][]window{}}
	for len(s.flows) < flows {
		from := random.IntN(switches)
		flow := timedFlow{path: s.route(from, (from+1+random.IntN(switches-1))%switches), period: hyperperiod >> random.IntN(4), bits: 8 * (64 + random.IntN(137))}
		for range 100 {
			if flow.offset = random.IntN(flow.period); s.place(flow, 7-len(s.flows)%2) {
				break
			}
		}
	}
	return s
}

func (s *schedule) route(at, to int) []string {
	path := []string{fmt.Sprint("e", at), fmt.Sprint("s", at)}
	for at != to {
		at = s.layout(s.switches, at, to)
		path = append(path, fmt.Sprint("s", at))
	}
	return append(path, fmt.Sprint("e", to))
}

func (f timedFlow) port(hop int) string { return f.path[hop] + "->" + f.path[hop+1] }

func (f timedFlow) latency() int {
	return (len(f.path)-1)*(f.bits+propagation) + (len(f.path)-2)*switchLatency
}

// place adds a flow if none of its windows meets another, or the end of the cycle.
func (s *schedule) place(flow timedFlow, queue int) bool {
	planned := map[string][]window{}
	for hop := range len(flow.path) - 1 {
		port := flow.port(hop)
		for open := (flow.offset + hop*(flow.bits+propagation+switchLatency)) % flow.period; open < hyperperiod; open += flow.period {
			own := window{open, open + flow.bits, queue}
			if own.close > hyperperiod || slices.ContainsFunc(s.windows[port], func(w window) bool { return w.open < own.close && own.open < w.close }) {
				return false
			}
			planned[port] = append(planned[port], own)
		}
	}
	for port, windows := range planned {
		s.windows[port] = append(s.windows[port], windows...)
	}
	s.flows = append(s.flows, flow)
	return true
}

func (s *schedule) ports() []string { return slices.Sorted(maps.Keys(s.windows)) }

// moving gives the schedule with one port's gates later or sooner.
func (s schedule) moving(port string, by int) *schedule {
	s.moved = map[string]int{port: (by + hyperperiod) % hyperperiod}
	return &s
}

// write gives each flow its planned latency as its budget.
func (s *schedule) write(w io.Writer) {
	fmt.Fprintln(w, "clock: {precision: 0}")
	s.writeNetwork(w)
	fmt.Fprintln(w, "ports:")
	for _, port := range s.ports() {
		s.writeGates(w, port)
	}
	fmt.Fprintln(w, "flows:")
	for i, f := range s.flows {
		fmt.Fprintf(w, "  f%d: {%s, priority: %d, offset: %dns, budget: {delay: %dns, jitter: 1ns}}\n", i, f.fields(), 7-i%2, f.offset, f.latency())
	}
}

// writeUntimed has the same flows without offsets, and half of each port's time for them.
func (s *schedule) writeUntimed(w io.Writer) {
	fmt.Fprintln(w, "clock: {precision: 100ns}\ngates: {entries: [{open: [7], for: 125us}, {open: [0], for: 125us}]}")
	s.writeNetwork(w)
	fmt.Fprintln(w, "flows:")
	for i, f := range s.flows {
		fmt.Fprintf(w, "  f%d: {%s, priority: 7, budget: {delay: 20ms}}\n", i, f.fields())
	}
}

func (f timedFlow) fields() string {
	return fmt.Sprintf("path: [%s], period: %dns, max_packet: %db, min_packet: %[3]db", strings.Join(f.path, ", "), f.period, f.bits)
}

func (s *schedule) writeNetwork(w io.Writer) {
	fmt.Fprintln(w, "scheduler: priority\noverhead: 0")
	if s.background {
		fmt.Fprintln(w, "background: {max_packet: 1522B}")
	}
	fmt.Fprintln(w, "nodes:")
	for n := range s.switches {
		fmt.Fprintf(w, "  e%d: {}\n  s%[1]d: {latency: %dns, min_latency: %[2]dns}\n", n, switchLatency)
	}
	links := map[string]bool{}
	for _, port := range s.ports() {
		from, to, _ := strings.Cut(port, "->")
		links[min(from, to)+", "+max(from, to)] = true
	}
	fmt.Fprintln(w, "links:")
	for _, ends := range slices.Sorted(maps.Keys(links)) {
		fmt.Fprintf(w, "  - {between: [%s], rate: 1Gbps, propagation: %dns}\n", ends, propagation)
	}
}

func (s *schedule) writeGates(w io.Writer, port string) {
	fmt.Fprintf(w, "  %s:\n    gates:\n", port)
	if offset, moved := s.moved[port]; moved {
		fmt.Fprintf(w, "      offset: %dns\n", offset)
	}
	fmt.Fprintln(w, "      entries:")
	at, between := 0, ""
	if s.background {
		between = "0"
	}
	until := func(end int, open string) {
		if end > at {
			fmt.Fprintf(w, "        - {open: [%s], for: %dns}\n", open, end-at)
		}
		at = end
	}
	for _, own := range slices.SortedFunc(slices.Values(s.windows[port]), func(a, b window) int { return a.open - b.open }) {
		until(own.open, between)
		until(own.close, fmt.Sprint(own.queue))
	}
	until(hyperperiod, between)
}
