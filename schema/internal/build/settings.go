package build

import (
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A settingsReader checks what a server inherits, and resolves what is more than a plain value.
type settingsReader struct {
	report *source.Report
	gates  *gateReader
}

func (r *settingsReader) inherit(server *resolved.Server) {
	server.Scheduler = resolved.Arbitrary
	if stated := server.Levels.Get("scheduler"); stated.Valid() {
		server.Scheduler = stated.Text
	}
	r.checkMinLatency(server)
	if header := server.CutThrough(); header.IsZero() {
		r.report.Add(header.Node.Span, "cut_through must be above zero",
			"give the part of a frame that must have come before it is forwarded, as in 64B, or remove it for store-and-forward")
	}
	if stated := r.forQueues(server, "priority_map"); stated != nil {
		server.PriorityMap = map[int]int{}
		for priority, field := range resolved.Numbered(stated, r.report) {
			server.PriorityMap[priority] = field.Value.IntOr(0)
		}
	}
	server.Background = r.forQueues(server, "background")
	if frame := resolved.Size(server.Background.Get("max_packet")); frame.IsZero() {
		r.report.Add(frame.Node.Span, "the background's max_packet must be above zero", "give its largest frame, as in 1522B, or write background: none")
	}
	if stated := r.forQueues(server, "gates"); stated != nil {
		server.Gates = r.gates.read(stated)
	}
}

func (r *settingsReader) checkMinLatency(server *resolved.Server) {
	least := server.MinLatency()
	if !least.IsPositive() {
		return
	}
	latency := server.Latency(0)
	if latency.Stated() && !latency.IsBelow(least) {
		return
	}
	noun := string(resolved.ServerEntry)
	if server.Port != nil {
		noun = portNoun
	}
	r.report.Add(least.Node.Span, fmt.Sprintf("min_latency %s is above the latency of %s %s", least, noun, wording.Quote(server.Name)),
		"latency is the longest wait, and 0 if it is not stated; raise it, or lower min_latency")
}

// forQueues gives a mapping that only means something to a server with queues.
// It gives nil for one that says nothing, or that is refused.
func (r *settingsReader) forQueues(server *resolved.Server, key string) *document.Node {
	stated := server.Levels.Get(key)
	if len(stated.ValidFields()) == 0 || !requirePriority(server, stated.Span, key, r.report) {
		return nil
	}
	return stated
}

// requirePriority refuses a setting that the server's scheduler would drop in silence.
func requirePriority(server *resolved.Server, at source.Span, key string, report *source.Report) bool {
	if server.Scheduler == resolved.Priority {
		return true
	}
	// A scheduler with a mistake may be meant to be priority.
	if stated := server.Levels.Get("scheduler"); stated == nil || stated.Valid() {
		report.Add(at, fmt.Sprintf("%s needs scheduler: priority, but holds for a server that is %s", key, server.Scheduler),
			fmt.Sprintf("give %s that scheduler, or state %s only where it is meant", wording.Quote(server.Name), key))
	}
	return false
}
