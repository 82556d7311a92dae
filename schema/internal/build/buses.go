package build

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

const (
	busNoun = "bus"
	// mostBusNodes is how many PLCA can number.
	mostBusNodes = 255
)

// addBuses comes after the links. To the routes, a bus is a link between any two of its nodes.
func (t *topology) addBuses(buses *document.Node, report *source.Report) {
	reportEmptyNames(busNoun, buses, report)
	for _, field := range entries(busNoun, buses, report) {
		checkBusSettings(field.Value, report)
		nodes, whole := t.readBusNodes(field.Value.Get("nodes"), report)
		if t.checkBusName(field, report) && whole {
			t.addBus(&resolved.Bus{Field: field, Nodes: nodes})
		} else {
			t.hasLostLink = true
		}
	}
}

func checkBusSettings(body *document.Node, report *source.Report) {
	if rate := resolved.Rate(body.Get("rate")); rate.IsZero() {
		report.Add(rate.Node.Span, "the rate of a bus must be above zero", "that of 10BASE-T1S is 10Mbps")
	}
	if opportunity := resolved.Size(body.Get("opportunity")); opportunity.Stated() && opportunity.Value < 1 {
		report.Add(opportunity.Node.Span, "opportunity must be at least one bit", "it is how long an unused turn lasts; the default is 32bit")
	}
	listed := len(body.Get("nodes").ValidItems())
	if count := body.Get("node_count"); count.IntOr(listed) < listed {
		report.Add(count.Span, fmt.Sprintf("node_count %s is below the %d nodes of the bus", count.Text, listed), "the last of them would never get a turn; raise it, or remove it")
	}
}

func (t *topology) checkBusName(field *document.Field, report *source.Report) bool {
	switch {
	case strings.Contains(field.Key, resolved.PortArrow):
		report.Add(field.KeySpan, "a bus's name cannot contain "+resolved.PortArrow, "its ports are named A->BUS; rename the bus")
	case t.nodeNames.has(field.Key):
		report.Add(field.KeySpan, fmt.Sprintf("bus %s has the name of a node", wording.Quote(field.Key)), "its ports are named A->BUS, as those to that node are; rename one of the two")
	default:
		return true
	}
	return false
}

func (t *topology) readBusNodes(list *document.Node, report *source.Report) (nodes []int, whole bool) {
	stated := list.ValidItems()
	if len(stated) > mostBusNodes {
		report.Add(list.Span, fmt.Sprintf("the bus has %d nodes, and PLCA numbers only %d", len(stated), mostBusNodes), "split the bus")
		return nil, false
	}
	for _, name := range stated {
		node, known := t.nodeNames.find(name, report)
		if known && t.mayTakeTurn(node, nodes, name, report) {
			nodes = append(nodes, node)
		}
	}
	return nodes, len(nodes) > 1 && len(nodes) == len(stated)
}

// mayTakeTurn holds a node against those before it on its bus.
func (t *topology) mayTakeTurn(node int, before []int, name *document.Node, report *source.Report) bool {
	if slices.Contains(before, node) {
		report.Add(name.Span, fmt.Sprintf("node %s is listed twice", wording.Quote(name.Text)), "a node has one turn; remove one, or allow more frames in a turn with burst")
		return false
	}
	for _, other := range before {
		if port, linked := t.portBetween[[2]int{node, other}]; linked {
			report.Add(name.Span,
				fmt.Sprintf("%s and %s are already joined on line %d", t.nodeNames.quoted(other), t.nodeNames.quoted(node), t.Links[t.ports[port].Link].Span().Line()),
				"a path names only nodes, and could not tell the two ways apart; remove one, or state one of the devices as two nodes")
			return false
		}
	}
	return true
}

func (t *topology) addBus(bus *resolved.Bus) {
	for _, from := range bus.Nodes {
		for _, to := range bus.Nodes {
			t.portBetween[[2]int{from, to}] = len(t.ports)
		}
		delete(t.portBetween, [2]int{from, from})
		t.portNames.add(t.Nodes[from].Key + resolved.PortArrow + bus.Key)
		t.ports = append(t.ports, resolved.Port{Link: len(t.Links), From: from, To: resolved.AnyNode})
	}
	t.Links = append(t.Links, resolved.Link{Between: [2]int(bus.Nodes), Body: bus.Value, Bus: bus})
}

// busPortName is that of the port from one node to another, or empty unless a bus joins them.
func (t *topology) busPortName(from, to string) string {
	port, linked := t.portBetween[[2]int{t.nodeNames.index[from], t.nodeNames.index[to]}]
	if !linked {
		return ""
	}
	return t.portNames.list[port]
}

// markBackgroundOnBuses makes a port busy that has only a background, if that takes turns with flows.
func markBackgroundOnBuses(network *resolved.Network, t *topology, busy []bool) {
	carries := map[int]bool{}
	for p, port := range t.ports {
		if busy[p] && port.To == resolved.AnyNode {
			carries[port.Link] = true
		}
	}
	for p, port := range t.ports {
		if carries[port.Link] && !busy[p] {
			levels := levelsOfPort(network, t, port)
			busy[p] = len(levels.Get("background").ValidFields()) > 0
		}
	}
}

// refuseOwnWire refuses what a port states of a wire that it shares.
func refuseOwnWire(port document.Field, report *source.Report) {
	for _, key := range []string{"rate", "propagation"} {
		if field := port.Value.Field(key); field != nil {
			report.Add(field.KeySpan, "a port on a bus cannot have its own "+key, "all nodes share one wire; state it on the bus")
		}
	}
}
