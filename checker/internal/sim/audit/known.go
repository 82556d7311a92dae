package audit

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema"
)

// knownFields are those that the audit checks, or that change nothing in a
// trace. A field that the schema gains is refused until it is listed here.
var knownFields = map[reflect.Type]string{
	reflect.TypeFor[schema.Server]():     "Name Service Scheduler Buffer LinkRate Propagation MinLatency Reorders PriorityMap Background Gates MinFragment Config Port",
	reflect.TypeFor[schema.Queue]():      "Server Priority IdleSlope Quantum Weight Round Slot Regulated Preemptable Buffer",
	reflect.TypeFor[schema.Gates]():      "Offset GuardBand Entries Cycle",
	reflect.TypeFor[schema.Background](): "MaxPacket Priority",
	reflect.TypeFor[schema.Node]():       "Name ReceiveLatency Forwards Memory",
	reflect.TypeFor[schema.Flow]():       "Name Paths Replicated Via Avoid Arrival Period Jitter Packets Offset MaxPacket MinPacket Priority PriorityAt Budget",
}

// checkKnown refuses a network whose meaning the audit cannot vouch for.
func checkKnown(n *schema.Network) error {
	for i := range n.Flows {
		f := &n.Flows[i]
		if what := unknownOfFlow(f); what != "" {
			return unknown("flow", f.Name, what)
		}
	}
	for j := range n.Servers {
		if what := unknownOfServer(&n.Servers[j]); what != "" {
			return unknown("server", n.Servers[j].Name, what)
		}
	}
	for k := range n.Queues {
		q := &n.Queues[k]
		if q.Slot != nil && duration(q.Slot) == 0 {
			return unknown("server", n.Servers[q.Server].Name, "a slot below a picosecond")
		}
		if what := unknownField(q); what != "" {
			return unknown("server", n.Servers[q.Server].Name, what)
		}
	}
	for k := range n.Nodes {
		if what := unknownField(&n.Nodes[k]); what != "" {
			return unknown("node", n.Nodes[k].Name, what)
		}
	}
	return nil
}

func unknown(kind, name, what string) error {
	return fmt.Errorf("%s %s has %s, which the audit does not know", kind, wording.Quote(name), what)
}

func unknownOfFlow(f *schema.Flow) string {
	switch {
	case amount(f.MaxPacket) == 0:
		return "fluid traffic"
	case f.Period != nil && duration(f.Period) == 0:
		return "a period below a picosecond"
	}
	return unknownField(f)
}

func unknownOfServer(s *schema.Server) string {
	if !slices.Contains([]schema.Scheduler{schema.Arbitrary, schema.FIFO, schema.Priority}, s.Scheduler) {
		return "the scheduler " + wording.Quote(string(s.Scheduler))
	}
	return cmp.Or(unknownField(s), unknownField(s.Gates), unknownField(s.Background))
}

func unknownField[T any](entry *T) string {
	if entry == nil {
		return ""
	}
	known := strings.Fields(knownFields[reflect.TypeFor[T]()])
	for field, value := range reflect.ValueOf(entry).Elem().Fields() {
		if !value.IsZero() && field.Type != reflect.TypeFor[schema.Span]() && !slices.Contains(known, field.Name) {
			return "the setting " + field.Name
		}
	}
	return ""
}
