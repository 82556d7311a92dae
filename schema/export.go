package schema

import (
	"slices"
	"strconv"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// An exporter turns a resolved network without mistakes into the exported
// types. It reads the plain values from the spec's tree, and checks nothing.
type exporter struct {
	// base is nil unless the network is a trial of a change.
	base *baseline
	// gates holds each schedule that has been exported, for the servers that share it.
	gates map[*resolved.Gates]*Gates
}

func newExporter(base *baseline) *exporter {
	return &exporter{base: base, gates: map[*resolved.Gates]*Gates{}}
}

// network leaves out the Sources.
func (e *exporter) network(from *resolved.Network) *Network {
	root := from.Doc.Root
	network := &Network{
		Name:       validText(root.Get("name")),
		Span:       spanOf(root.Fields[0].KeySpan),
		Servers:    e.servers(from.Servers),
		Flows:      e.flows(from.Flows),
		Groups:     exportAll(from.Groups, exportGroup),
		Deadlines:  exportAll(from.Deadlines, exportDeadline),
		Queues:     exportQueues(from.Servers),
		Precision:  quantityOf(from.Precision()),
		Overhead:   quantityOf(from.Overhead()),
		MinFrame:   exportMinFrame(from),
		MaxFrame:   sizeOf(root.Get("max_frame")),
		Cuts:       exportAll(from.Cuts, func(arc resolved.Arc) Arc { return Arc(arc) }),
		Ignores:    exportAll(from.Ignores, exportIgnore),
		Unmodelled: problemsOf(slices.Concat(from.Doc.Unmodelled, from.Unmodelled, from.UnmatchedMeters)),
		Ambiguous:  problemsOf(from.Doc.Ambiguous),
		Unused:     append(exportAll(from.Unused, exportUnused), exportAll(from.Doc.Misleading, exportMisleading)...),
		Foreign:    from.Doc.Syntax == document.Imported,
	}
	if from.Topology != nil {
		network.Nodes = exportAll(from.Topology.Nodes, exportNode)
		network.Links = exportAll(from.Topology.Links, exportLink)
		network.StaticRouting = root.Get("routing") != nil
	}
	return network
}

// exportMinFrame states the default too, so that no reader need know when it holds.
func exportMinFrame(from *resolved.Network) *Quantity {
	if stated := sizeOf(from.Doc.Root.Get("min_frame")); stated != nil || from.MinFrame() == 0 {
		return stated
	}
	bytes := strconv.FormatFloat(from.MinFrame()/8, 'f', -1, 64)
	amount, value, _ := units.Parse(bytes+"B", "", units.Size) // It lies between 0 and 64B.
	return &Quantity{Value: value, Span: spanOf(from.Overhead().Node.Span), amount: amount}
}

// exportAll gives nil for an empty list.
func exportAll[From, To any](list []From, export func(From) To) []To {
	if len(list) == 0 {
		return nil
	}
	exported := make([]To, len(list))
	for k, item := range list {
		exported[k] = export(item)
	}
	return exported
}

func exportNode(from resolved.Node) Node {
	body := from.Value
	node := Node{
		Name:           from.Key,
		Span:           spanOf(from.KeySpan),
		ReceiveLatency: timeOf(body.Get("receive_latency")),
		Memory:         sizeOf(body.Get("memory")),
	}
	if body.Get("forwards") != nil {
		node.Forwards = new(!from.Station)
	}
	return node
}

func exportLink(from resolved.Link) Link {
	return Link{Between: from.Between, Span: spanOf(from.Span()), Blocked: from.Blocked, Bus: exportBus(from)}
}

func exportEntry(from resolved.Entry) Entry {
	return Entry{Kind: EntryKind(from.Kind), Index: from.Index}
}

func exportIgnore(from resolved.Ignore) Ignore {
	return Ignore{Rule: from.Rule, Reason: from.Reason, Span: spanOf(from.Span), Entries: exportAll(from.Entries, exportEntry)}
}

func exportUnused(from resolved.Unused) UnusedSetting {
	return UnusedSetting{Problem: problemOf(from.Problem), Entry: exportEntry(from.Entry)}
}

func exportMisleading(from source.Problem) UnusedSetting {
	return UnusedSetting{Problem: problemOf(from)}
}

// quantityOf is nil for a quantity that is not stated.
func quantityOf(from resolved.Quantity) *Quantity {
	if !from.Stated() {
		return nil
	}
	return &Quantity{Value: from.Value, Span: spanOf(from.Node.Span), amount: from.Amount, slot: from.Node.Slot}
}

func sizeOf(node *document.Node) *Quantity { return quantityOf(resolved.Size(node)) }

func timeOf(node *document.Node) *Quantity { return quantityOf(resolved.Time(node)) }

func rateOf(node *document.Node) *Quantity { return quantityOf(resolved.Rate(node)) }
