package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"nclint/checker/internal/sim"
	"nclint/schema"
)

func parse(t testing.TB, spec string) *schema.Network {
	t.Helper()
	network, err := schema.Parse(t.Context(), "test.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	return network
}

// onePort is a priority server s of 8 Mbps, where a byte takes a microsecond, and flows a, b, c and so on.
func onePort(top, settings string, flows ...string) string {
	spec := fmt.Sprintf("scheduler: priority\n%s\nservers:\n  s: {rate: 8Mbps, %s}\nflows:\n", top, settings)
	for i, fields := range flows {
		spec += fmt.Sprintf("  %c: {path: [s], %s}\n", 'a'+i, fields)
	}
	return spec
}

// plenty is the fields of a flow that may send what it likes.
func plenty(priority int) string {
	return fmt.Sprintf("priority: %d, rate: 1Mbps, burst: 1MB, max_packet: 1000B, min_packet: 1B", priority)
}

// traceOf reads rows such as "a0 s 10: 0 2 2 12", parted by semicolons. That is frame 0 of
// flow a ("-" is the background) at s, of 10 bytes, and the microseconds at which it arrives,
// joins, starts, pauses if it does, and ends. "s<r" comes from r, and "s<r#1" on path 1.
// "clock s: 3" sets a clock.
func traceOf(t testing.TB, n *schema.Network, text string) sim.Trace {
	t.Helper()
	number := func(word string) float64 {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	server := func(name string) int {
		return slices.IndexFunc(n.Servers, func(s schema.Server) bool { return s.Name == name })
	}
	trace := sim.Trace{Clocks: make([]float64, len(n.Servers))}
	for line := range strings.SplitSeq(text, ";") {
		left, right, found := strings.Cut(line, ":")
		if !found {
			continue
		}
		var times []float64
		for word := range strings.FieldsSeq(right) {
			times = append(times, number(word)/1e6)
		}
		words := strings.Fields(left)
		if words[0] == "clock" {
			trace.Clocks[server(words[1])] = times[0]
			continue
		}
		way, path, _ := strings.Cut(words[1], "#")
		at, from, _ := strings.Cut(way, "<")
		p := sim.Passage{
			Flow:  slices.IndexFunc(n.Flows, func(f schema.Flow) bool { return f.Name == words[0][:1] }),
			Frame: int(number(words[0][1:])), Server: server(at), From: server(from), Path: int(number(cmp.Or(path, "0"))),
			Bits: int64(8 * number(words[2])), Arrived: times[0], Joined: times[1], Started: times[2], Ended: times[len(times)-1],
		}
		for k := 3; k+1 < len(times); k += 2 {
			p.Pauses = append(p.Pauses, sim.Pause{From: times[k], To: times[k+1]})
		}
		trace.Passages = append(trace.Passages, p)
	}
	slices.SortStableFunc(trace.Passages, func(a, b sim.Passage) int { return cmp.Compare(a.Arrived, b.Arrived) })
	return trace
}

// A witness is a trace that passes, to be tampered with.
type witness struct {
	t          *testing.T
	spec, rows string
}

func allows(t *testing.T, spec, rows string) witness {
	t.Helper()
	return witness{t, spec, ""}.andAllows(rows)
}

func (w witness) andAllows(rows string) witness {
	w.t.Helper()
	w.rows = rows
	if err := w.check(); err != nil {
		w.t.Errorf("%s\nis refused: %v", rows, err)
	}
	return w
}

func (w witness) check() error {
	w.t.Helper()
	network := parse(w.t, w.spec)
	return Check(network, traceOf(w.t, network, w.rows))
}

// refuses replaces texts in the rows or in the spec, given in pairs, and wants an error with some words.
func (w witness) refuses(want string, edits ...string) witness {
	w.t.Helper()
	replacer := strings.NewReplacer(edits...)
	wantError(w.t, witness{w.t, replacer.Replace(w.spec), replacer.Replace(w.rows)}.check(), want)
	return w
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with: %s", err, want)
	}
}
