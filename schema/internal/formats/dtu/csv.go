package dtu

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/foreign/sheet"
	"nclint/schema/internal/source"
)

// CSV is the set of the course's CSV files.
var CSV = foreign.Set{
	Name: "DTU CSV",
	Parts: []foreign.Part{
		{Name: topologyPart, Example: "topology.csv"},
		{Name: streamsPart, Example: "streams.csv"},
		{Name: configPart, Example: "config.ini", Optional: true},
	},
	PartOf: partOfTable,
	Join:   joinTables,
}

var streamColumns = sheet.Layout{
	Columns:  []string{"PCP", "StreamName", "StreamType", "SourceNode", "DestinationNode", "Size", "Period", "Deadline"},
	Aliases:  map[string]string{"name": "StreamName", "type": "StreamType", "source": "SourceNode", "destination": "DestinationNode"},
	Optional: []string{"StreamType"},
	IsData:   isStream,
}

// isStream is given the cells that are not empty, so the type may be missing.
func isStream(cells []string) bool {
	typed := len(cells) >= 7 && !isNumber(cells[2]) && isNumber(cells[5]) && isNumber(cells[6])
	untyped := len(cells) >= 6 && !isNumber(cells[1]) && !isNumber(cells[2]) && isNumber(cells[4]) && isNumber(cells[5])
	return (typed || untyped) && isNumber(cells[0])
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return err == nil
}

func partOfTable(file *source.File) string {
	if _, ok := topologyDelimiter(file.Text); ok {
		return topologyPart
	}
	if _, ok := streamColumns.Fits(file.Text); ok {
		return streamsPart
	}
	if isConfig(file.Text) {
		return configPart
	}
	return ""
}

func joinTables(m *foreign.Importer, files map[string]*source.File) *document.Node {
	n := newNetwork(m, files[topologyPart])
	n.Assume(n.start, "links are 1Gbps, as the files state no rate")
	if !n.readTopologyTable(files[topologyPart]) {
		return nil
	}
	settings := n.readConfig(files[configPart])
	seen := foreign.Seen{}
	var types []*document.Node
	for _, row := range streamColumns.Read(m, files[streamsPart]) {
		end := &target{name: row.Cell("DestinationNode")}
		if row.Optional("Deadline") != nil {
			end.deadline = row.Quantity("Deadline", settings.deadlineUnit)
		}
		n.addStream(&stream{
			name: row.Cell("StreamName"), source: row.Cell("SourceNode"), targets: []*target{end},
			priority: int(row.Whole("PCP", foreign.HighestPCP)), size: row.Positive("Size", settings.sizeUnit), period: row.Positive("Period", settings.periodUnit),
		}, seen)
		kind := cmp.Or(row.Optional("StreamType"), settings.streamType)
		if kind == nil {
			kind = n.Reject(row.Span, "this row has no StreamType", "fill in the cell, or give a config.ini with a DefaultStreamType")
		}
		types = append(types, kind)
	}
	return n.spec(n.queuesOf(types))
}

// queuesOf gives a regulator to each queue with a stream of the type ATS, and
// names the other types. There is a type for each stream.
func (n *network) queuesOf(types []*document.Node) *document.Node {
	var regulated [foreign.HighestPCP + 1]*document.Node
	for i, s := range n.streams {
		if sheet.Word(types[i].Text) == "ats" {
			regulated[s.priority] = types[i]
		}
	}
	named := map[string]bool{}
	for i, s := range n.streams {
		kind, treatment := sheet.Word(types[i].Text), "has no shaper"
		if regulated[s.priority] != nil {
			treatment = "is shaped as ATS"
		}
		message := fmt.Sprintf("stream type %s is not modelled, and PCP %d %s", wording.Quote(types[i].Text), s.priority, treatment)
		if kind != "ats" && !named[message] {
			named[message] = true
			n.LeaveOut(types[i].Span, message, "state the queue's shaper or gates in the spec")
		}
	}
	queues := foreign.NewMapping(n.start)
	for priority, stated := range slices.Backward(regulated[:]) {
		if stated != nil {
			queues.Set(strconv.Itoa(priority), foreign.NewMapping(stated.Span).Set("ats", foreign.Bool(stated.Span, true)).Node)
		}
	}
	if len(queues.Fields) == 0 {
		return nil
	}
	return queues.Node
}
