// Package tsnkit imports an instance of TSNKit together with its schedule.
package tsnkit

import (
	"fmt"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/foreign/sheet"
	"nclint/schema/internal/source"
)

// The parts of the set.
const (
	taskPart   = "task"
	topoPart   = "topo"
	gclPart    = "GCL"
	offsetPart = "OFFSET"
	queuePart  = "QUEUE"
	routePart  = "ROUTE"
	delayPart  = "DELAY"
)

const (
	// highestNumber bounds those of streams, frames, nodes and queues.
	highestNumber = 1_000_000_000
	// longestTime, in ns, is more than a day, and still exact as a float.
	longestTime = 1e14

	mixedUp = "correct it, or give the files of one instance and one run"
)

// Set is an instance and its schedule. The delays are a result, and are not read.
var Set = foreign.Set{
	Name: "tsnkit",
	Parts: []foreign.Part{
		{Name: taskPart, Example: "task.csv"},
		{Name: topoPart, Example: "topo.csv"},
		{Name: gclPart, Example: "GCL.csv"},
		{Name: offsetPart, Example: "OFFSET.csv"},
		{Name: queuePart, Example: "QUEUE.csv"},
		{Name: routePart, Example: "ROUTE.csv"},
		{Name: delayPart, Example: "DELAY.csv", Optional: true},
	},
	PartOf: partOf,
	Join:   join,
}

// oldNames are those of earlier versions.
var oldNames = map[string]string{"id": "stream", "ins": "frame"}

var layouts = map[string]sheet.Layout{
	taskPart:   {Columns: []string{"stream", "src", "dst", "size", "period", "deadline", "jitter"}, Aliases: oldNames},
	topoPart:   {Columns: []string{"link", "q_num", "rate", "t_proc", "t_prop"}},
	gclPart:    {Columns: []string{"link", "queue", "start", "end", "cycle"}},
	offsetPart: {Columns: []string{"stream", "frame", "offset"}, Aliases: oldNames},
	queuePart:  {Columns: []string{"stream", "frame", "link", "queue"}, Aliases: oldNames},
	routePart:  {Columns: []string{"stream", "link"}, Aliases: oldNames},
	delayPart:  {Columns: []string{"stream", "frame", "delay"}, Aliases: oldNames},
}

func partOf(file *source.File) string {
	// QUEUE comes before ROUTE, whose columns it has too.
	for _, part := range []string{taskPart, topoPart, gclPart, offsetPart, queuePart, routePart, delayPart} {
		if _, ok := layouts[part].Fits(file.Text); ok {
			return part
		}
	}
	return ""
}

type importer struct {
	*foreign.Importer
	files map[string]*source.File

	nodes   map[int]*node
	links   []*link
	byEnds  map[[2]int]*link
	streams []*stream
	byID    map[int64]*stream
}

func join(base *foreign.Importer, files map[string]*source.File) *document.Node {
	m := &importer{Importer: base, files: files, nodes: map[int]*node{}, byEnds: map[[2]int]*link{}, byID: map[int64]*stream{}}
	start := files[topoPart].Character(0)
	m.Assume(start, "clocks are perfect, and sizes include all overhead, as in tsnkit")
	// A mistake in one step would echo in the next.
	for _, step := range []func(){m.readTopology, m.readStreams, m.readSchedule, m.traceRoutes} {
		if step(); m.Report.Failed() {
			return nil
		}
	}
	flows := foreign.NewMapping(files[taskPart].Character(0))
	for _, s := range m.streams {
		m.addFlows(flows, s)
	}
	spec := foreign.PrioritySpec(start, "0").
		Set("clock", foreign.NewMapping(start).Set("precision", nanoseconds(start, 0)).Node).
		Set("nodes", m.nodeEntries(start))
	m.addLinks(spec)
	return spec.Set("flows", flows.Node).Node
}

func (m *importer) rows(part string) []sheet.Record {
	return layouts[part].Read(m.Importer, m.files[part])
}

func nanoseconds(span source.Span, count int64) *document.Node {
	return foreign.Amount(span, strconv.FormatInt(count, 10), "ns")
}

// numbers reads a list or a tuple of Python's, and reports anything else.
func (m *importer) numbers(row sheet.Record, column, example string) (numbers []int, cell *document.Node) {
	if cell = row.Cell(column); !cell.Valid() {
		return nil, cell
	}
	for _, word := range strings.FieldsFunc(cell.Text, func(r rune) bool { return strings.ContainsRune("()[], ", r) }) {
		number, err := strconv.Atoi(word)
		if err != nil || number < 0 {
			numbers = nil
			break
		}
		numbers = append(numbers, number)
	}
	if numbers == nil {
		m.Report.Add(cell.Span, fmt.Sprintf("%s %s does not list the numbers of nodes", column, wording.Quote(cell.Text)), "write it as "+example)
	}
	return numbers, cell
}
