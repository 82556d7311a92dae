package lsp

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"nclint/checker"
	"nclint/cmd/nclint/internal/project"
	"nclint/schema"
)

var benchSpec = flag.String("spec", "", "a YAML spec for BenchmarkKeystroke, besides its own")

// ring has five switches with three stations each, and flows of four priorities between those.
func ring(flows int, budget string) string {
	var text strings.Builder
	text.WriteString("scheduler: priority\noverhead: 20B\nnodes:\n")
	for k := range 20 {
		fmt.Fprintf(&text, "  n%d: {}\n", k)
	}
	text.WriteString("links:\n")
	for k := range 20 {
		fmt.Fprintf(&text, "  - {between: [n%d, n%d], rate: 1Gbps}\n", k, (k+1)%5)
	}
	text.WriteString("flows:\n")
	for i := range flows {
		from := i % 15
		fmt.Fprintf(&text, "  f%d: {from: n%d, to: n%d, period: %dus, max_packet: %dB, priority: %d, budget: {delay: %s}}\n",
			i, 5+from, 5+(from+1+i/15%14)%15, 400<<(i%3), 200+i*37%1300, i%4, budget)
	}
	return text.String()
}

func TestDraftHidesNothingAndDoesNotFlicker(t *testing.T) {
	r := &run{ctx: t.Context(), path: spec, project: new(project.Project)}
	miss := func(flow string, budget, bound float64) checker.Finding {
		return checker.Finding{
			Rule: "flow-delay", Subject: flow, Severity: checker.Error, Message: fmt.Sprint(flow, bound, budget),
			Goal: &checker.Goal{Budget: &schema.Quantity{Value: budget}},
		}
	}
	var h draftHistory
	draft := []checker.Finding{miss("late", 1, 3), miss("close", 2, 3), miss("tightened", 2, 3)}
	h.settle(draft, []checker.Finding{miss("late", 1, 2)})
	if !h.repeats(draft) {
		t.Error("the same draft would replace better findings")
	}
	next := []checker.Finding{miss("late", 1, 4), miss("close", 2, 4), miss("tightened", 1, 4), miss("new", 1, 4)}
	var got []severity
	for _, d := range h.report(r, next)[r.fileOf(spec).uri].Diagnostics {
		got = append(got, d.Severity)
	}
	if want := []severity{severityError, severityHint, severityError, severityError}; h.repeats(next) || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// BenchmarkKeystroke changes a frame's size again and again, while the search
// for the last text's fixes is under way. It reports the medians of the time
// to the first diagnostics, and to those of the full analysis.
func BenchmarkKeystroke(b *testing.B) {
	texts := map[string]string{"passing": ring(200, "5ms"), "failing": ring(200, "350us")}
	if data, err := os.ReadFile(*benchSpec); err == nil {
		texts["given"] = string(data)
	}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		b.Run(name, func(b *testing.B) {
			checked, options := make(signal, 1), defaultOptions(patience)
			options.Log = zerolog.New(checked)
			e, text := connect(b, options), texts[name]
			e.initialize(ableEditor)
			e.write(spec, text)
			<-checked
			size := regexp.MustCompile(`max_packet: (\d+)`).FindStringSubmatchIndex(text)
			var first, full []time.Duration
			for b.Loop() {
				started := time.Now()
				e.write(spec, fmt.Sprint(text[:size[2]], 1000+len(first)%2*400, text[size[3]:]))
				e.until(spec, func([]diagnostic) bool { return true })
				first = append(first, time.Since(started))
				full = append(full, (<-checked).Sub(started))
			}
			for unit, times := range map[string][]time.Duration{"first-ms": first, "full-ms": full} {
				slices.Sort(times)
				b.ReportMetric(times[len(times)/2].Seconds()*1000, unit)
			}
			b.ReportMetric(first[len(first)*95/100].Seconds()*1000, "first-p95-ms")
		})
	}
}

// A signal is a log that tells when a spec has been checked.
type signal chan time.Time

func (s signal) Write(line []byte) (int, error) {
	if strings.Contains(string(line), `"checked"`) {
		s <- time.Now()
	}
	return len(line), nil
}
