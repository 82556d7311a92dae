package compile

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"nclint/schema"
)

func TestEveryFieldOfTheSchemaIsKnown(t *testing.T) {
	for _, field := range unknownFields() {
		t.Errorf("%s is new: list it in the Fields of the mechanism that models it or, if it changes no bound, as harmless", field)
	}
}

func TestEveryKnownFieldIsInTheSchema(t *testing.T) {
	var all []string
	var visit func(reflect.Type)
	visit = func(t reflect.Type) {
		switch t.Kind() {
		case reflect.Pointer, reflect.Slice:
			visit(t.Elem())
		case reflect.Struct:
			for field := range t.Fields() {
				if field.IsExported() {
					all = append(all, t.Name()+"."+field.Name)
					visit(field.Type)
				}
			}
		}
	}
	visit(reflect.TypeFor[schema.Network]())
	for _, field := range slices.Concat(modelledFields(), harmless) {
		if !slices.Contains(all, field) {
			t.Errorf("the schema has no %s", field)
		}
	}
}

// Each case forgets one field, as if the schema had just gained it.
func TestAnUnknownFieldIsRefusedWhereItIsSet(t *testing.T) {
	spec, err := schema.Parse(t.Context(), "test.nc.yaml", []byte(`
scheduler: priority
queues: {0: {idle_slope: 5bps}}
servers: {s: {rate: 10bps, gates: {guard_band: 1s, entries: [{open: [0], for: 9s}]}}}
flows: {f: {path: [s], rate: 1bps, burst: 8b, max_packet: 8b}}`))
	if err != nil {
		t.Fatal(err)
	}
	for field, isSet := range map[string]bool{
		"Queue.IdleSlope": true, "Gates.GuardBand": true, "GateEntry.Open": true, "Flow.MaxPacket": true,
		"Queue.Slot": false, "Gates.Offset": false, "Server.Background": false,
	} {
		unknown := fieldsBesides(slices.DeleteFunc(modelledFields(), func(other string) bool { return other == field }))
		if !slices.Equal(unknown, []string{field}) {
			t.Errorf("without %s, the unknown fields are %v", field, unknown)
		}
		err := refuseFields(spec, unknown)
		if refused := err != nil && strings.Contains(err.Error(), field); refused != isSet {
			t.Errorf("without %s: got %v", field, err)
		}
	}
}
