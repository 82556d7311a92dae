package yang

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/formats/jsondoc"
	"nclint/schema/internal/source"
	"nclint/schema/internal/xmldoc"
)

// classes is how many 802.1Q has, and also its number of priorities.
const classes = 8

type instance struct {
	names []string
	// interfaces holds all entries of each name: a file may give settings and state apart.
	interfaces map[string][]*node
	// outside is what stands beside the interfaces.
	outside []*node
}

// Resembles tells an instance from a script, which may start with a brace too.
func Resembles(text string) bool {
	text = strings.TrimSpace(text)
	rest, braced := strings.CutPrefix(text, "{")
	return strings.HasPrefix(text, "<") || braced && strings.IndexAny(strings.TrimSpace(rest), `"}`) == 0
}

// Read gives nil, and reports why, for a file that is not well formed.
func Read(file *source.File, report *source.Report) deployed.File {
	root := new(node)
	if strings.HasPrefix(strings.TrimSpace(file.Text), "<") {
		for _, element := range xmldoc.ReadRoots(file, report) {
			root.children = append(root.children, fromXML(element))
		}
	} else if doc := jsondoc.Format.Read(file, report); doc != nil {
		root.children = fromJSON("data", doc.Root.Span, doc.Root)
	}
	if report.Failed() {
		return nil
	}
	in := &instance{interfaces: map[string][]*node{}}
	root.walk(func(n *node) bool {
		switch {
		case n.removed:
			refuseRemoval(n, report)
		case slices.Contains([]string{"rpc", "rpc-reply", "edit-config", "config", "data", "instance-data-set", "content-data", "interfaces", "interfaces-state"}, n.name):
			return true
		case n.name != "interface":
			in.outside = append(in.outside, n)
		case n.get("name") == nil:
			report.Add(n.at, "this interface has no name", "add it")
		default:
			name := n.get("name").text
			if in.interfaces[name] == nil {
				in.names = append(in.names, name)
			}
			in.interfaces[name] = append(in.interfaces[name], n)
		}
		return false
	})
	return in
}

func (in *instance) Devices() []string { return in.names }

type reader struct {
	*deployed.Port
	report *source.Report
}

// harmless are the nodes of an interface that bear on no bound.
var harmless = strings.Fields(`name description type link-up-down-trap-enable admin-status oper-status last-change if-index
	phys-address higher-layer-if lower-layer-if statistics ipv4 ipv6 bridge-name component-name port-type pvid default-priority
	pcp-selection pcp-decoding-table pcp-encoding-table use-dei drop-encoding service-access-priority-selection service-access-priority
	acceptable-frame enable-ingress-filtering enable-restricted-vlan-registration enable-vid-translation-table
	enable-egress-vid-translation-table protocol-group-vid-set admin-point-to-point protocol-based-vlan-classification
	max-vid-set-entries port-number address capabilities type-capabilties external oper-point-to-point media-dependent-overhead
	vid-translations egress-vid-translations`)

func (in *instance) Port(device string, report *source.Report) *deployed.Port {
	entries := in.interfaces[device]
	at := entries[0].get("name").value
	r := reader{&deployed.Port{Device: device, Span: at, MapSpan: at, Order: deployed.HighestFirst, Priorities: classes, Classes: make([]deployed.Class, classes)}, report}
	for k := range r.Classes {
		r.Classes[k].Span = at
	}
	port := new(node)
	for _, entry := range entries {
		entry.walk(func(n *node) bool {
			if n.removed {
				refuseRemoval(n, report)
			}
			return true
		})
		entry.walk(func(n *node) bool {
			wraps := n.name == "bridge-port" || n.name == "gfqos-ifc"
			if !wraps && !slices.Contains(harmless, n.name) {
				port.children = append(port.children, n)
			}
			return wraps
		})
	}
	r.readPort(port)
	for _, n := range in.outside {
		r.readOutside(n)
	}
	return r.Port
}

func (r *reader) readPort(port *node) {
	gates, table, algorithms := []string{"gate-parameter-table", "gate-parameters"}, []string{"traffic-class", "traffic-class-table"}, "transmission-selection-algorithm-table"
	const preemption = "frame-preemption-parameters"
	r.expect(port, slices.Concat(gates, table, []string{algorithms, preemption, "cbsa", "max-sdu-table", "enabled", "speed", "priority-regeneration"})...)
	if enabled := port.get("enabled"); enabled.word() == "false" {
		r.Fault(enabled.value, "enable it, or route the flows another way", "the interface is not enabled, so it sends nothing")
	}
	if speed := port.get("speed"); speed != nil {
		r.Speed = new(r.number(speed, maxRate))
	}
	for priority := range classes {
		if leaf := port.get("priority-regeneration").get(priorityLeaf(priority)); leaf != nil && leaf.text != strconv.Itoa(priority) {
			r.LeaveOut(leaf.at, "give the flows that come in by this interface their new priority, with priority_at", "the regeneration of priority %d is not read", priority)
		}
	}
	r.readClassTable(r.only(port, table...))
	r.readGates(r.only(port, gates...))
	r.readPayloads(slices.Concat(port.all("max-sdu-table"), port.get(gates...).all("queue-max-sdu-table")))
	r.readShapers(r.only(port, "cbsa"), r.only(port, algorithms))
	r.readPreemption(r.only(port, preemption))
}

func (r *reader) readOutside(n *node) {
	switch n.name {
	case "target", "default-operation", "test-option", "error-option", "system-state", "lldp", "ptp", "nacm", "hardware", "keystore", "truststore",
		"netconf-server", "netconf-state", "yang-library", "modules-state", "name", "description", "content-schema", "revision", "timestamp":
	case "cnc-config":
		r.LeaveOut(n.at, "see that the spec has each of them as a flow, and then ignore this finding or remove them from the file", "the streams under cnc-config are not read")
	case "bridges", "system":
		r.readBridges(n)
	case "stream-identity":
		r.expect(n, passiveIdentities...)
	default:
		r.leaveOut(n)
	}
}

func (r *reader) leaveOut(n *node) {
	r.LeaveOut(n.at, "if it holds, drops or reorders frames, state that in the spec; then ignore this finding", "%s is not read, and may change a bound", wording.Quote(n.name))
}

// expect names the children of a node that are none of these.
func (r *reader) expect(n *node, names ...string) {
	if n == nil {
		return
	}
	for _, child := range n.children {
		if !slices.Contains(names, child.name) {
			r.leaveOut(child)
		}
	}
}

// only is get for what may be given once.
func (r *reader) only(n *node, names ...string) *node {
	if found := n.all(names...); len(found) > 1 {
		r.report.Add(found[1].at, wording.Quote(found[1].name)+" is given twice", fmt.Sprintf("it is first given on line %d; keep one", found[0].at.Line()))
	}
	return n.get(names...)
}

func (r *reader) number(leaf *node, most int64) deployed.Number {
	value, err := strconv.ParseInt(leaf.text, 10, 64)
	if err != nil || value < 0 || value > most {
		r.report.Add(leaf.value, fmt.Sprintf("%s must be a whole number from 0 to %d, not %s", leaf.name, most, wording.Quote(leaf.text)), "write it in decimal, without a unit")
		value = 0
	}
	return deployed.Number{Value: value, Span: leaf.value, Literal: leaf.value.Text() == leaf.text}
}

// required reads a leaf that a node must have.
func (r *reader) required(n *node, name string, most int64) deployed.Number {
	leaf := r.only(n, name)
	if leaf == nil {
		r.report.Add(n.at, fmt.Sprintf("this %s lacks %s", n.name, name), "add it")
		return deployed.Number{Span: n.at}
	}
	return r.number(leaf, most)
}

// optional reads a leaf that is 0 by default.
func (r *reader) optional(n *node, name string, most int64) int64 {
	if leaf := r.only(n, name); leaf != nil {
		return r.number(leaf, most).Value
	}
	return 0
}

func priorityLeaf(priority int) string { return fmt.Sprint("priority", priority) }

func refuseRemoval(n *node, report *source.Report) {
	report.Add(n.at, "this edit deletes "+wording.Quote(n.name)+", so what the device is left with cannot be known", "give the config that the device has after the edit")
}
