package sim

import (
	"iter"
	"reflect"
	"slices"

	"nclint/schema"
)

// inert lists the fields of the schema that change nothing in a run, whatever they hold.
var inert = []string{
	"Network.Name", "Network.Groups", "Network.Deadlines", "Network.Cuts", "Network.Ignores",
	"Network.Unmodelled", "Network.Ambiguous", "Network.Unused", "Network.MaxFrame", "Network.Foreign", "Network.Sources",
	"Server.Name", "Server.Buffer", "Server.Config", "Queue.Buffer",
	"Bus.Name", "Node.Name", "Node.Forwards", "Node.Memory",
	"Flow.Name", "Flow.Via", "Flow.Avoid", "Flow.Budget", "Path.Destination", "Path.Computed",
	"Flow.StreamHandle", "Policer.Deployed",
	"Flow.Prefer", "Link.Blocked", "Network.StaticRouting",
}

// Known is the fields of the schema that a model of the network understands.
// It finds any other that a spec sets, so that a field which the schema has
// gained is refused, and not taken to mean nothing.
type Known struct {
	fields []string
	// complete says that the schema has no other field, so that no spec need be searched.
	complete bool
}

// A Setting is a field that a spec sets.
type Setting struct {
	// Field is named as in "Queue.IdleSlope".
	Field string
	// Span is that of the nearest entry that has one.
	Span schema.Span
}

// Know takes fields that are named as in "Queue.IdleSlope".
func Know(fields []string) Known {
	k := Known{fields: fields}
	k.complete = len(k.Missing()) == 0
	return k
}

// FirstUnknown gives a setting of a network that is not known, or else nil.
func (k Known) FirstUnknown(network *schema.Network) *Setting {
	if k.complete {
		return nil
	}
	return k.unknownIn(reflect.ValueOf(network), network.Span)
}

// Missing lists the fields of the schema that are not known, at any depth.
func (k Known) Missing() []string { return k.missingIn(reflect.TypeFor[schema.Network]()) }

func (k Known) missingIn(t reflect.Type) (missing []string) {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return k.missingIn(t.Elem())
	case reflect.Struct:
		for name, field := range settingsOf(t) {
			if slices.Contains(k.fields, name) {
				missing = append(missing, k.missingIn(field.Type)...)
			} else {
				missing = append(missing, name)
			}
		}
	}
	return missing
}

func (k Known) unknownIn(value reflect.Value, at schema.Span) *Setting {
	switch value.Kind() {
	case reflect.Pointer:
		return k.unknownIn(value.Elem(), at)
	case reflect.Slice, reflect.Array, reflect.Map:
		for _, item := range value.Seq2() {
			if unknown := k.unknownIn(item, at); unknown != nil {
				return unknown
			}
		}
	case reflect.Struct:
		return k.unknownInEntry(value, at)
	}
	return nil
}

func (k Known) unknownInEntry(entry reflect.Value, at schema.Span) *Setting {
	if span := entry.FieldByName("Span"); span.IsValid() && !span.IsZero() {
		at = span.Interface().(schema.Span)
	}
	for name, field := range settingsOf(entry.Type()) {
		value := entry.FieldByIndex(field.Index)
		if !value.IsZero() && !slices.Contains(k.fields, name) {
			return &Setting{name, at}
		}
		if unknown := k.unknownIn(value, at); unknown != nil {
			return unknown
		}
	}
	return nil
}

// settingsOf gives, by name, the fields of a struct that could change a run.
func settingsOf(entry reflect.Type) iter.Seq2[string, reflect.StructField] {
	return func(yield func(string, reflect.StructField) bool) {
		if entry == reflect.TypeFor[schema.Quantity]() {
			return
		}
		for field := range entry.Fields() {
			name := entry.Name() + "." + field.Name
			matters := field.IsExported() && field.Type != reflect.TypeFor[schema.Span]() && !slices.Contains(inert, name)
			if matters && !yield(name, field) {
				return
			}
		}
	}
}
