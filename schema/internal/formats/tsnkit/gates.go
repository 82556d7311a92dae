package tsnkit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/foreign/sheet"
	"nclint/schema/internal/source"
)

// mostQueues keeps the entries of a damaged list from growing with its square.
const mostQueues = 256

// A window is when a queue is open, in ns within the cycle.
type window struct {
	span       source.Span
	queue      int
	start, end int64
}

// queueOf reports a queue that the link does not have.
func (m *importer) queueOf(row sheet.Record, l *link) int {
	queue := row.Whole("queue", mostQueues-1)
	if queue >= l.queues {
		m.Report.Add(row.Cell("queue").Span, fmt.Sprintf("link %s has no queue %d, as its q_num is %d", l, queue, l.queues), mixedUp)
	}
	return int(queue)
}

func (m *importer) readWindows() {
	for _, row := range m.rows(gclPart) {
		l := m.linkOf(row)
		if l == nil {
			continue
		}
		queue := m.queueOf(row, l)
		start, startOK := row.Nanoseconds("start", longestTime)
		end, endOK := row.Nanoseconds("end", longestTime)
		cycle, cycleOK := row.Nanoseconds("cycle", longestTime)
		switch {
		case !startOK || !endOK || !cycleOK:
		case cycle == 0:
			m.Report.Add(row.Cell("cycle").Span, "cycle must be above zero", "give the time after which the windows repeat")
		case l.cycle != 0 && l.cycle != cycle:
			m.Report.Add(row.Cell("cycle").Span, fmt.Sprintf("link %s has the cycle %d in an earlier row", l, l.cycle), "give all its windows one cycle")
		case end < start:
			m.Report.Add(row.Cell("end").Span, "this window ends before it starts", "a window that runs over the end of the cycle has an end above the cycle")
		default:
			l.cycle = cycle
			length := min(end-start, cycle)
			start %= cycle
			l.windows = append(l.windows, window{row.Span, queue, start, min(start+length, cycle)})
			if start+length > cycle {
				l.windows = append(l.windows, window{row.Span, queue, 0, start + length - cycle})
			}
		}
	}
}

// gates cuts the cycle wherever the open queues change.
func (l *link) gates() *document.Node {
	type edge struct {
		at          int64
		queue, step int
	}
	edges := []edge{{at: l.cycle}}
	for _, w := range l.windows {
		edges = append(edges, edge{w.start, w.queue, +1}, edge{w.end, w.queue, -1})
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	type entry struct {
		open   []int
		length int64
	}
	var entries []entry
	depth, now := map[int]int{}, int64(0)
	for _, e := range edges {
		if e.at > now {
			if open := slices.Sorted(maps.Keys(depth)); len(entries) == 0 || !slices.Equal(open, entries[len(entries)-1].open) {
				entries = append(entries, entry{open: open})
			}
			entries[len(entries)-1].length += e.at - now
			now = e.at
		}
		if depth[e.queue] += e.step; depth[e.queue] == 0 {
			delete(depth, e.queue)
		}
	}
	span := l.windows[0].span
	list := foreign.List(span)
	for _, e := range entries {
		open := foreign.List(span)
		for _, queue := range e.open {
			open.Items = append(open.Items, foreign.Integer(span, queue))
		}
		list.Items = append(list.Items, foreign.NewMapping(span).Set("open", open).Set("for", nanoseconds(span, e.length)).Node)
	}
	return foreign.NewMapping(span).Set("entries", list).Node
}
