package pairs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Every network is a trunk of three switches and a last station. Features go on
// its first two ports, and the third shows what they do to the traffic. Stations
// a, b and c feed it, and the nodes r1 and r2 are ways round those two ports.
//
//	a ─┐ ┌ r1 ┐  ┌ r2 ┐
//	   s1 ─── s2 ─── s3 ─── z
//	b ─┘      └ c
var trunk = []string{"s1", "s2", "s3", "z"}

// The priorities of flows. The two main flows cross both ports, in the low and the high queue.
const (
	lowQueue  = 1
	highQueue = 2
	topQueue  = 3
)

// A traffic is a network without features.
type traffic struct {
	*rand.Rand
	overhead int
	// timed says that periodic flows have offsets. They count only if a feature brings a clock.
	timed bool
	// periodicShare is the chance that a flow is periodic.
	periodicShare float64
	// even says that all flows send short frames, one at a time.
	even  bool
	flows []flow
}

type flow struct {
	path     []string
	priority int
	// rate is about what it sends, in bits per second.
	rate float64
}

func oneOf[T any](random *rand.Rand, items ...T) T { return items[random.IntN(len(items))] }

func (tr *traffic) chance(p float64) bool { return tr.Float64() < p }

func newTraffic(random *rand.Rand, addFlows func(*traffic)) *traffic {
	tr := &traffic{Rand: random, overhead: oneOf(random, 0, 20), periodicShare: oneOf(random, 0, 0.5, 1, 1)}
	tr.timed = tr.chance(0.3)
	addFlows(tr)
	return tr
}

// patterns lists the kinds of traffic, each of which every pair gets. A wrong
// bound shows only where the right one is tight, so two of them leave little slack.
var patterns = []func(*traffic){(*traffic).addMixedFlows, (*traffic).addLoneFrames, (*traffic).addDenseStream}

// addMixedFlows has up to five flows of any kind, from one link or from several, at a light or a heavy load.
func (tr *traffic) addMixedFlows() {
	entries := oneOf(tr.Rand, []string{"a"}, []string{"s1"}, []string{"a", "b"}, []string{"a", "b"}, []string{"a", "b", "s1"})
	tr.addMainFlows(entries, 0)
	for range 1 + tr.IntN(3) {
		path := pathOf(oneOf(tr.Rand, entries...), oneOf(tr.Rand, "s2", "s3", "s3", "z"))
		if tr.chance(0.25) {
			path = pathOf("c", oneOf(tr.Rand, "s3", "z"))
		}
		tr.flows = append(tr.flows, flow{path: path, priority: oneOf(tr.Rand, lowQueue, lowQueue, highQueue, highQueue, topQueue)})
	}
	queueRate := oneOf(tr.Rand, 2e6, 10e6, 25e6, 35e6)
	for i, f := range tr.flows {
		tr.flows[i].rate = queueRate / tr.countIn(f.priority) * oneOf(tr.Rand, 0.2, 1, 1)
	}
}

// addLoneFrames has only the main flows, whose frames meet once and then not for long.
func (tr *traffic) addLoneFrames() {
	tr.addMainFlows(oneOf(tr.Rand, []string{"s1"}, []string{"a"}, []string{"a", "b"}), oneOf(tr.Rand, 1e6, 1e6, 10e6))
}

// addDenseStream has light main flows, and by another link a stream in one of their queues.
// The bound then grows with each moment for which that stream can get ahead.
func (tr *traffic) addDenseStream() {
	tr.even = true
	tr.addMainFlows([]string{"a"}, 1e6)
	stream := flow{path: pathOf("b", "s3"), priority: oneOf(tr.Rand, lowQueue, highQueue), rate: oneOf(tr.Rand, 30e6, 35e6, 50e6)}
	tr.flows = append(tr.flows, stream)
}

func (tr *traffic) addMainFlows(entries []string, rate float64) {
	for _, priority := range []int{lowQueue, highQueue} {
		path := pathOf(oneOf(tr.Rand, entries...), oneOf(tr.Rand, "s3", "s3", "z"))
		tr.flows = append(tr.flows, flow{path: path, priority: priority, rate: rate})
	}
}

func pathOf(from, to string) []string {
	along := trunk[:slices.Index(trunk, to)+1]
	switch from {
	case "s1":
		return along
	case "c":
		return slices.Concat([]string{from}, along[1:])
	}
	return slices.Concat([]string{from}, along)
}

// mainFlow gives the index of the main flow in a queue.
func mainFlow(queue int) int { return queue - lowQueue }

func isMainFlow(i int) bool { return i <= mainFlow(highQueue) }

func portName(port int) string { return trunk[port] + "->" + trunk[port+1] }

func busName(port int) string { return fmt.Sprint("bus", port+1) }

func busPortName(port int) string { return trunk[port] + "->" + busName(port) }

func isPort(name string, port int) bool { return name == portName(port) || name == busPortName(port) }

func flowName(i int) string { return fmt.Sprint("f", i) }

func listOf(names []string) string { return "[" + strings.Join(names, ", ") + "]" }

// spec draws the rest, and gives all as YAML.
func (tr *traffic) spec() string {
	var out strings.Builder
	fmt.Fprintf(&out, "scheduler: priority\noverhead: %dB\nnodes:\n", tr.overhead)
	for _, name := range []string{"a", "b", "c", "z"} {
		fmt.Fprintf(&out, "  %s: {}\n", name)
	}
	for _, name := range []string{"s1", "s2", "s3", "r1", "r2"} {
		fmt.Fprintf(&out, "  %s: {latency: %dus}\n", name, oneOf(tr.Rand, 0, 0, 5, 60))
	}
	out.WriteString("links:\n")
	for _, ends := range []string{"a, s1", "b, s1", "c, s2", "s1, r1", "r1, s2", "s2, r2", "r2, s3", "s3, z"} {
		fmt.Fprintf(&out, "  - {between: [%s], rate: %dMbps}\n", ends, oneOf(tr.Rand, 100, 1000))
	}
	out.WriteString("  - {between: [s1, s2], rate: 100Mbps}\n  - {between: [s2, s3], rate: 100Mbps}\n")
	// A block of their own keeps the ports readable when a test fails.
	out.WriteString("ports:\n  s1->s2: {}\n  s2->s3: {}\nflows:\n")
	for i, f := range tr.flows {
		fmt.Fprintf(&out, "  %s: {path: %s, priority: %d, %s}\n", flowName(i), listOf(f.path), f.priority, tr.source(f))
	}
	return out.String()
}

func (tr *traffic) countIn(queue int) (flows float64) {
	for _, f := range tr.flows {
		if f.priority == queue {
			flows++
		}
	}
	return flows
}

// source gives the fields that say what a flow sends.
func (tr *traffic) source(f flow) string {
	if tr.even {
		return tr.evenSource(f)
	}
	size := oneOf(tr.Rand, 125, 500, 1250, 1500, 64+tr.IntN(1400))
	fields := fmt.Sprintf("max_packet: %dB, ", size)
	if least := oneOf(tr.Rand, size, size, size, 64, 0); least > 0 {
		fields += fmt.Sprintf("min_packet: %dB, ", least)
	}
	if !tr.chance(tr.periodicShare) {
		return fields + fmt.Sprintf("rate: %.0fbps, burst: %dB", f.rate, size*oneOf(tr.Rand, 1, 1, 2, 4))
	}
	packets := oneOf(tr.Rand, 1, 1, 1, 2, 3)
	period := periodAbove(f.microsecondsFor(packets * size))
	if tr.timed {
		fields += fmt.Sprintf("offset: %dus, ", tr.IntN(period))
	} else if tr.chance(0.5) {
		// This drifts through cycles and slots, and is just too long to come twice in one.
		period += period / 16
	}
	return fields + fmt.Sprintf("period: %dus, packets: %d, jitter: %dus", period, packets, oneOf(tr.Rand, 0, 0, 0, period/10, period))
}

func (tr *traffic) evenSource(f flow) string {
	size := oneOf(tr.Rand, 250, 400)
	fields := fmt.Sprintf("max_packet: %dB, min_packet: %[1]dB, ", size)
	if tr.chance(tr.periodicShare / 2) {
		return fields + fmt.Sprintf("period: %.0fus", f.microsecondsFor(size))
	}
	return fields + fmt.Sprintf("rate: %.0fbps, burst: %dB", f.rate, size)
}

func (f flow) microsecondsFor(bytes int) float64 { return 8 * float64(bytes) / f.rate * 1e6 }

// periodAbove rounds microseconds up to a period that is in step with cycles of a millisecond.
func periodAbove(least float64) int {
	period := 125
	for float64(period) < least {
		period *= 2
	}
	return period
}
