package export

import (
	"encoding/xml"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"nclint/schema"
)

const (
	standardPriorities = 8
	second             = 1_000_000_000
	ieee               = "urn:ieee:std:802.1Q:yang:ieee802-dot1q-"
)

// An element is XML: a leaf with its text, or a container.
type element struct {
	name, namespaces, text string
	children               []element
}

func leaf[T string | int | int64 | uint64](name string, value T) element {
	return element{name: name, text: fmt.Sprint(value)}
}

func container(name string, children ...element) element {
	return element{name: name, children: children}
}

// in declares a namespace, which is the default one without a prefix.
func (e element) in(prefix, namespace string) element {
	e.namespaces += fmt.Sprintf(" %s=%q", strings.TrimSuffix("xmlns:"+prefix, ":"), namespace)
	return e
}

func (e element) write(text *strings.Builder, indent string) {
	fmt.Fprintf(text, "%s<%s%s>", indent, e.name, e.namespaces)
	_ = xml.EscapeText(text, []byte(e.text)) // A Builder never fails.
	if len(e.children) > 0 {
		text.WriteString("\n")
		for _, child := range e.children {
			child.write(text, indent+"  ")
		}
		text.WriteString(indent)
	}
	fmt.Fprintf(text, "</%s>\n", e.name)
}

// YANG writes a port in XML, as an edit to a bridge port of 802.1Qcw and 802.1Qdx.
func YANG(network *schema.Network, options Options) (*Config, error) {
	p, err := newPort(network, options, standardPriorities)
	if err != nil {
		return nil, err
	}
	if p.LowestFirst {
		// A reader counts down from class 7.
		unused := standardPriorities - len(p.queues)
		p.queues = append(slices.Repeat([]int{math.MinInt}, unused), p.queues...)
		for priority := range p.classOf {
			p.classOf[priority] += unused
		}
		for k := range p.entries {
			p.entries[k].mask <<= unused
		}
		p.note("the device must serve its lowest class first; beside config, state first: lowest")
	}
	p.loseQuanta("the modules have none")
	bridgePort := container("bridge-port", slices.Concat(p.classTables(), p.gateTable(), p.preemptionTable())...).in("", ieee+"bridge")
	root := container("interfaces", container("interface",
		leaf("name", p.Device), leaf("type", "ianaift:ethernetCsmacd").in("ianaift", "urn:ietf:params:xml:ns:yang:iana-if-type"), bridgePort,
	)).in("", "urn:ietf:params:xml:ns:yang:ietf-interfaces")
	roots := append([]element{root}, p.meterTables()...)
	var text strings.Builder
	for _, line := range p.remarks() {
		// A comment cannot hold two hyphens in a row.
		fmt.Fprintf(&text, "<!-- %s -->\n", strings.ReplaceAll(strings.ReplaceAll(line, "--", "- -"), "--", "- -"))
	}
	for _, root := range roots {
		root.write(&text, "")
	}
	p.Text = text.String()
	return &p.Config, nil
}

// classTables say which class each priority joins, and how each class is served.
func (p *port) classTables() []element {
	table := container("traffic-class-table", leaf("number-of-traffic-classes", len(p.queues)))
	for priority, class := range p.classOf {
		table.children = append(table.children, leaf(fmt.Sprint("priority", priority), class))
	}
	algorithms := container("transmission-selection-algorithm-table").in("types", ieee+"types")
	shapers := container("cbsa").in("", ieee+"cbsa-bridge")
	for class := range p.queues {
		algorithm := "types:strict-priority"
		if q := p.queue(class); q.IdleSlope != nil {
			algorithm = "types:credit-based-shaper"
			shapers.children = append(shapers.children, container("cbsa-parameter-table", leaf("traffic-class", class), leaf("admin-idle-slope", p.averageSlope(class))))
		}
		algorithms.children = append(algorithms.children,
			container("transmission-selection-algorithm-map", leaf("traffic-class", class), leaf("transmission-selection-algorithm", algorithm)))
	}
	tables := []element{container("traffic-class", table), algorithms}
	if len(shapers.children) > 0 {
		tables = append(tables, shapers)
	}
	return tables
}

func (p *port) cycle() int64 {
	var sum int64
	for _, entry := range p.entries {
		sum += entry.length
	}
	return sum
}

// averageSlope is what a shaper reserves over a whole cycle, in bit/s.
func (p *port) averageSlope(class int) string {
	q := p.queue(class)
	slope, open := q.IdleSlope.Exact(), int64(0)
	for _, entry := range p.entries {
		open += entry.length * int64(entry.mask>>class&1)
	}
	if open > 0 {
		slope.Mul(slope, big.NewRat(open, p.cycle()))
	}
	// Rounding up could take it past the link's rate.
	whole := new(big.Int).Quo(slope.Num(), slope.Denom())
	if whole.Sign() == 0 {
		p.lose("the idle slope of queue %d is raised to 1 bit/s", q.Priority)
		return "1"
	}
	if !slope.IsInt() {
		p.note("the idle slope of queue %d is rounded down to whole bit/s", q.Priority)
	}
	return whole.String()
}

func (p *port) gateTable() []element {
	table := container("gate-parameter-table", leaf("gate-enabled", "false")).in("", ieee+"sched-bridge")
	if len(p.entries) == 0 {
		return []element{table}
	}
	list := container("admin-control-list").in("sched", ieee+"sched")
	for k, entry := range p.entries {
		list.children = append(list.children, container("gate-control-entry",
			leaf("index", k), leaf("operation-name", "sched:"+p.operationOf(k).yang), leaf("time-interval-value", entry.length), leaf("gate-states-value", entry.mask)))
	}
	cycle := big.NewRat(p.cycle(), second)
	if cycle.Num().Int64() > math.MaxUint32 {
		p.lose("the cycle is rounded up to whole microseconds, to fit its fraction")
		cycle.SetFrac64((p.cycle()+999)/1000, second/1000)
	}
	table.children = []element{
		leaf("gate-enabled", "true"), list,
		container("admin-cycle-time", leaf("numerator", cycle.Num().Int64()), leaf("denominator", cycle.Denom().Int64())),
		container("admin-base-time", leaf("seconds", p.offset/second), leaf("nanoseconds", p.offset%second)),
		leaf("config-change", "true"),
	}
	return []element{table}
}

func (p *port) preemptionTable() []element {
	table, needed := container("frame-preemption-status-table"), false
	for priority, class := range p.classOf {
		status := "express"
		if p.queue(class).Preemptable {
			status, needed = "preemptable", true
		}
		table.children = append(table.children, leaf(fmt.Sprint("priority", priority), status))
	}
	if !needed {
		return nil
	}
	return []element{container("frame-preemption-parameters", table).in("", ieee+"preemption-bridge")}
}
