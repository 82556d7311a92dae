package bounds

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/destination"
	"nclint/schema"
)

// WriteCSV writes a row for each flow and destination. Only the delay and its
// method are the destination's own; the other bounds are the whole flow's.
func WriteCSV(w io.Writer, network *schema.Network, analysis *checker.Analysis) error {
	out := csv.NewWriter(w)
	headings := []string{"flow", "destination", "delay_seconds", "min_delay_seconds", "jitter_seconds", "backlog_bits", "method"}
	arrivals := showsArrivals(network)
	if arrivals {
		headings = append(headings, "arrival_seconds")
	}
	// The writer keeps its first error.
	_ = out.Write(headings)
	for i := range network.Flows {
		flow, bounds := &network.Flows[i], &analysis.Flows[i]
		for _, p := range destination.Paths(network, flow) {
			delay := bounds.Paths[p]
			cells := []string{
				textCell(flow.Name), textCell(flow.Paths[p].Destination), numberCell(delay.Value),
				numberCell(bounds.LeastDelay), numberCell(bounds.Jitter.Value), numberCell(bounds.Backlog.Value), string(delay.Method),
			}
			if bounds.Arrival != nil {
				cells = append(cells, numberCell(bounds.Arrival.Value))
			} else if arrivals {
				cells = append(cells, "")
			}
			_ = out.Write(cells)
		}
	}
	out.Flush()
	return out.Error()
}

// textCell keeps a spreadsheet from taking a name for a formula. One that
// parts cells by semicolons would also start a cell after each of those.
func textCell(name string) string {
	parts := strings.Split(printable.Lead(name), ";")
	for k, part := range parts {
		if strings.IndexAny(strings.TrimLeft(part, ` "`), "=+-@") == 0 {
			parts[k] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// numberCell has a word for no bound, since a formula takes an empty cell for 0.
func numberCell(value float64) string {
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return "unbounded"
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
