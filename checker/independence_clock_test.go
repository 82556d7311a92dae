package checker_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"nclint/checker"
)

// newTimedSketch has gates at most servers, and offsets for all its flows or for some.
func newTimedSketch(random *rand.Rand, prefix string, servers, flows int) sketch {
	s := newSketch(random, prefix, servers, flows)
	for j := range s.settings {
		s.settings[j] = fmt.Sprintf("rate: 100Mbps, latency: %dus, scheduler: priority", random.IntN(20))
		if random.IntN(4) > 0 {
			half := 250 << random.IntN(3)
			s.settings[j] += fmt.Sprintf(", gates: {offset: %dus, entries: [{open: [1], for: %dus}, {open: [0], for: %[2]dus}]}", random.IntN(half), half)
		}
	}
	exact := random.IntN(2) == 0
	for i := range s.traffic {
		s.traffic[i] = fmt.Sprintf("period: %dms, max_packet: %dB, min_packet: %[2]dB, priority: %d", 1+random.IntN(4), 100*(1+random.IntN(4)), random.IntN(2))
		if exact || random.IntN(4) > 0 {
			s.traffic[i] += fmt.Sprintf(", offset: %dus", random.IntN(1000))
		}
	}
	return s
}

func (p part) clocked() part {
	p.clock = "clock: {precision: 1us}\n"
	return p
}

func TestNoClockedBoundDependsOnTheOrderOfEntries(t *testing.T) {
	forSeeds(t, 12, func(t *testing.T, random *rand.Rand) {
		network := newTimedSketch(random, "m", 4+random.IntN(5), 6+random.IntN(8)).part()
		requireSameBounds(t, network.clocked(), network.shuffled(random).clocked())
	})
}

// spoil gives a sketch something that the clock cannot follow, or that changes how it does.
func (s sketch) spoil(random *rand.Rand) sketch {
	const frame = ", max_packet: 100B, min_packet: 100B, priority: 1"
	const port = "rate: 100Mbps, scheduler: priority, "
	settings := []string{
		port + "queues: {1: {ats: true}}",
		port + "gates: {entries: [{open: [0, 1], for: 70us}, {open: [], for: 5us}]}",
	}
	traffic := []string{
		"period: 1000000.0005ns, offset: 0", "period: 1ms, offset: 2000s", "period: 999999ns, offset: 0", "period: 7ms, offset: 0", "period: 1ms",
	}
	if k := random.IntN(len(settings) + len(traffic)); k < len(settings) {
		s.settings[len(s.settings)-1] = settings[k]
	} else {
		s.traffic[0] = traffic[k-len(settings)] + frame
	}
	return s
}

func TestNoClockedBoundDependsOnWhatCannotReachIt(t *testing.T) {
	forSeeds(t, 24, func(t *testing.T, random *rand.Rand) {
		const entrances = 3
		own := newTimedSketch(random, "m", 4+random.IntN(4), 5+random.IntN(6))
		outside := []string{"a", "z"}[random.IntN(2)]
		for i := 0; i < len(own.paths); i += 2 {
			own.paths[i] = append(own.paths[i], fmt.Sprint(outside, random.IntN(entrances)))
		}
		before := own.with(newTimedSketch(random, outside, entrances, 0))
		after := own.with(newTimedSketch(random, outside, 4, 5).spoil(random), newTimedSketch(random, "island", 5, 8).spoil(random))
		requireSameBounds(t, before.clocked(), after.clocked())
	})
}

// f's second frame in three meets g's at s->b. Before that, f repeats every millisecond.
func TestAHyperperiodGrowsAlongAPath(t *testing.T) {
	got := analyze(t, wired("as sb")+perfectClock+gated("s->b: "+tenth)+flows(
		sent("f", "a, s, b", "0"),
		"g: {path: [s, b], priority: 7, offset: 1005us, period: 3ms, "+small+"}"), checker.Best)
	requireValues(t, got, values{"delay f": 25 * us, "delay g": 10 * us})
}

func TestOffsetsAreUsedUpToAnObstacle(t *testing.T) {
	got := analyze(t, wired("as sb")+perfectClock+gated("a->s: "+tenth)+"\n  s->b: {queues: {7: {ats: true}}}"+
		flows(sent("f", "a, s", "0"), sent("g", "a, s, b", "20us")), checker.Best)
	requireValues(t, got, values{"delay f": 10 * us})
	if !strings.HasPrefix(got.Unclocked, "s->b has ats, which affects s->b;") {
		t.Errorf("the reason is %q", got.Unclocked)
	}
}
