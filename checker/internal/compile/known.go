package compile

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"nclint/checker/internal/mechanism"
	"nclint/schema"
)

// Each field of a schema.Network is modelled here, modelled by a mechanism, or
// known to change no bound. Any other is refused where a spec sets it.
var (
	modelled = []string{
		"Network.Servers", "Network.Flows", "Network.Nodes", "Network.Links", "Network.Overhead",
		"Server.Service", "RateLatency.Rate", "RateLatency.Latency", "Server.Port", "Port.From", "Port.To",
		"Flow.Paths", "Path.Servers", "Flow.Arrival", "TokenBucket.Rate", "TokenBucket.Burst",
		"Flow.Period", "Flow.Jitter", "Flow.Packets", "Flow.MaxPacket", "Flow.MinPacket",
	}
	// What a harmless field holds is not looked into.
	harmless = []string{
		// These name things.
		"Network.Name", "Server.Name", "Node.Name", "Bus.Name", "Flow.Name", "Path.Destination", "Flow.StreamHandle",
		// These are limits, which are held against the bounds.
		"Network.Groups", "Network.Deadlines", "Server.Buffer", "Queue.Buffer", "Node.Memory", "Flow.Budget",
		// These have had their say in the paths, and in the servers' rates.
		"Link.Between", "Link.Blocked", "Port.Link", "Node.Forwards", "Flow.Via", "Flow.Avoid", "Path.Computed",
		"Flow.Prefer", "Network.StaticRouting",
		// Rules report these.
		"Network.Unmodelled", "Network.Ambiguous", "Network.Unused", "Network.MaxFrame", "Network.Ignores", "Server.Config",
		// These say how to analyse the network, and where it was read.
		"Network.Cuts", "Network.Foreign", "Policer.Deployed", "Network.Sources",
	}
)

func modelledFields() []string {
	fields := slices.Clone(modelled)
	for _, m := range mechanism.All() {
		fields = append(fields, m.Fields...)
	}
	return fields
}

// unknownFields is empty, unless the schema has gained a field.
var unknownFields = sync.OnceValue(func() []string { return fieldsBesides(modelledFields()) })

// fieldsBesides lists those that are neither harmless nor among some modelled ones.
func fieldsBesides(modelled []string) []string {
	var unknown []string
	var visit func(t reflect.Type)
	visit = func(t reflect.Type) {
		switch t.Kind() {
		case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
			visit(t.Elem())
		case reflect.Struct:
			for field := range t.Fields() {
				name := t.Name() + "." + field.Name
				switch {
				case !bears(t, field):
				case slices.Contains(modelled, name):
					visit(field.Type)
				default:
					unknown = append(unknown, name)
				}
			}
		}
	}
	visit(reflect.TypeFor[schema.Network]())
	return unknown
}

// bears says that a field may change a bound.
func bears(owner reflect.Type, field reflect.StructField) bool {
	return field.IsExported() && owner != reflect.TypeFor[schema.Quantity]() && field.Type != reflect.TypeFor[schema.Span]() &&
		!slices.Contains(harmless, owner.Name()+"."+field.Name)
}

// refuseFields fails if a spec sets one of some fields.
func refuseFields(spec *schema.Network, fields []string) error {
	if len(fields) == 0 {
		return nil
	}
	if name := firstSet(reflect.ValueOf(spec), fields); name != "" {
		return fmt.Errorf("the network sets %s, which the analysis does not know", name)
	}
	return nil
}

// firstSet is empty if none of the fields is set anywhere within a value.
func firstSet(value reflect.Value, fields []string) (name string) {
	switch value.Kind() {
	case reflect.Pointer:
		return firstSet(value.Elem(), fields)
	case reflect.Slice, reflect.Array, reflect.Map:
		for _, item := range value.Seq2() {
			name = cmp.Or(name, firstSet(item, fields))
		}
	case reflect.Struct:
		for field, inner := range value.Fields() {
			if !bears(value.Type(), field) || inner.IsZero() {
				continue
			}
			if own := value.Type().Name() + "." + field.Name; slices.Contains(fields, own) {
				return own
			}
			name = cmp.Or(name, firstSet(inner, fields))
		}
	}
	return name
}
