package play

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/sim"
	"nclint/schema"
)

// The cases that are worked out by hand run at 8 Mbps, where a byte takes a microsecond.
const us Ticks = 1e6

// A stage is a network, and a plan that a test writes.
type stage struct {
	*Simulator
	t      *testing.T
	script Plan
}

func parse(t testing.TB, spec string) *schema.Network {
	t.Helper()
	network, err := schema.Parse(t.Context(), "test.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func newStage(t *testing.T, spec string) *stage {
	t.Helper()
	s, err := New(parse(t, spec))
	if err != nil {
		t.Fatal(err)
	}
	return &stage{s, t, s.PlainPlan()}
}

// onePort stages a priority port with more settings, and flows a, b, c and so on that cross it.
func onePort(t *testing.T, top, settings string, flows ...string) *stage {
	t.Helper()
	spec := fmt.Sprintf("scheduler: priority\n%s\nservers:\n  s: {rate: 8Mbps, %s}\nflows:\n", top, settings)
	for i, fields := range flows {
		spec += fmt.Sprintf("  %c: {path: [s], %s}\n", 'a'+i, fields)
	}
	return newStage(t, spec)
}

// burst is the fields of a flow that sends some frames at once, and no more for a second.
func burst(priority, frames, bytes int) string {
	return fmt.Sprintf("priority: %d, period: 1s, packets: %d, max_packet: %dB, min_packet: %[3]dB", priority, frames, bytes)
}

// choose gives a choice a value for each frame. The last holds for the rest.
func (s *stage) choose(c Choice, values ...int64) *stage {
	last := len(values) - 1
	s.script[c] = Track{values[:last], values[last]}
	return s
}

// startAt sets when each flow starts, in microseconds.
func (s *stage) startAt(times ...Ticks) *stage {
	for i, at := range times {
		s.choose(s.Flows[i].Start, at*us)
	}
	return s
}

// sends checks what a server sends, as each frame's flow and the microseconds
// at which it starts and ends. The background is "-".
func (s *stage) sends(server int, want string) *stage {
	s.t.Helper()
	passages := slices.DeleteFunc(s.Trace(s.script).Passages, func(p sim.Passage) bool { return p.Server != server })
	slices.SortStableFunc(passages, func(a, b sim.Passage) int { return int(math.Copysign(1, a.Started-b.Started)) })
	var got []string
	for _, p := range passages {
		name := "-"
		if p.Flow != sim.Background {
			name = s.Spec.Flows[p.Flow].Name
		}
		got = append(got, fmt.Sprintf("%s %g..%g", name, math.Round(p.Started*1e12)/1e6, math.Round(p.Ended*1e12)/1e6))
	}
	if got := strings.Join(got, ", "); got != want {
		s.t.Errorf("%s sends\n%s, want\n%s", s.Spec.Servers[server].Name, got, want)
	}
	return s
}

// measures checks a quantity, in microseconds or bytes.
func (s *stage) measures(q sim.Quantity, want float64) *stage {
	s.t.Helper()
	s.Play(s.script)
	id, known := s.Find(q)
	got, measured := s.Value(id, s.Readings[id].Score)
	got /= 8
	if q.Kind.IsTime() {
		got *= 8e6
	}
	if !known || !measured || got != want && math.Abs(got-want) > 1e-7 {
		s.t.Errorf("%s is %v, want %v", sim.Describe(s.Spec, q), got, want)
	}
	return s
}
