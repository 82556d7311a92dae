package tsnkit

import (
	"fmt"
	"slices"
	"strconv"

	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/foreign/sheet"
	"nclint/schema/internal/source"
)

type stream struct {
	id int64
	// span is the stream's row in the task file.
	span                   source.Span
	talker                 *node
	listeners              []*node
	size, deadline, jitter *document.Node
	period                 int64

	// route holds the links in the order of the file, and into gives the one that leads to a node.
	route []step
	into  map[*node]*link
	paths []*document.Node
	// offsets and queues are by frame. Each list of frames repeats.
	offsets map[int64]int64
	queues  map[int64]map[*link]int
}

type step struct {
	*link
	row source.Span
}

func (m *importer) readStreams() {
	seen := foreign.Seen{}
	for _, row := range m.rows(taskPart) {
		s := &stream{
			id: row.Whole("stream", highestNumber), span: row.Span,
			size: row.Positive("size", "B"), deadline: row.Quantity("deadline", "ns"), jitter: row.Quantity("jitter", "ns"),
			listeners: m.nodesOf(row, "dst", "[4]"),
			into:      map[*node]*link{}, offsets: map[int64]int64{}, queues: map[int64]map[*link]int{},
		}
		if row.Positive("period", "ns").Valid() {
			s.period, _ = row.Nanoseconds("period", longestTime)
		}
		if talkers := m.nodesOf(row, "src", "4"); len(talkers) > 1 {
			m.Report.Add(row.Cell("src").Span, "a stream has only one src", "make a stream for each")
		} else if talkers != nil {
			s.talker = talkers[0]
		}
		if s.talker != nil && slices.Contains(s.listeners, s.talker) {
			m.Report.Add(row.Cell("dst").Span, fmt.Sprintf("the stream goes from node %d to itself", s.talker.number), "name another node")
		}
		if m.First(seen, "stream", foreign.Word(row.Span, strconv.FormatInt(s.id, 10))) {
			m.streams, m.byID[s.id] = append(m.streams, s), s
		}
	}
}

func (m *importer) nodesOf(row sheet.Record, column, example string) []*node {
	numbers, cell := m.numbers(row, column, example)
	var nodes []*node
	for _, number := range numbers {
		if n := m.nodes[number]; n == nil {
			m.Report.Add(cell.Span, fmt.Sprintf("node %d is not in %s", number, m.files[topoPart].Name), mixedUp)
		} else if !slices.Contains(nodes, n) {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

// streamOf gives nil, and reports why, if a row names no stream of the task file.
func (m *importer) streamOf(row sheet.Record) *stream {
	id := row.Whole("stream", highestNumber)
	if m.byID[id] == nil {
		m.Report.Add(row.Cell("stream").Span, fmt.Sprintf("stream %d is not in %s", id, m.files[taskPart].Name), mixedUp)
	}
	return m.byID[id]
}

func (m *importer) readSchedule() {
	m.readWindows()
	m.readRoutes()
	m.readOffsets()
	m.readQueues()
}

func (m *importer) readOffsets() {
	for _, row := range m.rows(offsetPart) {
		s, frame := m.streamOf(row), row.Whole("frame", highestNumber)
		offset, ok := row.Nanoseconds("offset", longestTime)
		if s == nil || !ok {
			continue
		}
		if earlier, repeated := s.offsets[frame]; repeated && earlier != offset {
			m.Report.Add(row.Span, fmt.Sprintf("frame %d of stream %d has another offset in an earlier row", frame, s.id), "remove one of them")
		} else if offset >= s.period {
			m.Report.Add(row.Cell("offset").Span, fmt.Sprintf("offset %d is not within the period %d of stream %d", offset, s.period, s.id), mixedUp)
		}
		s.offsets[frame] = offset
	}
}

func (m *importer) readQueues() {
	for _, row := range m.rows(queuePart) {
		s, frame, l := m.streamOf(row), row.Whole("frame", highestNumber), m.linkOf(row)
		if s == nil || l == nil {
			continue
		}
		if s.queues[frame] == nil {
			s.queues[frame] = map[*link]int{}
		}
		queue := m.queueOf(row, l)
		if earlier, repeated := s.queues[frame][l]; repeated && earlier != queue {
			m.Report.Add(row.Span, fmt.Sprintf("frame %d of stream %d has another queue on link %s in an earlier row", frame, s.id, l), "remove one of them")
		}
		s.queues[frame][l] = queue
	}
}
