package serving_test

import (
	"reflect"
	"slices"
	"testing"

	"nclint/internal/serving"
	"nclint/schema"
)

func TestEachFieldOfAQueueHasItsSetting(t *testing.T) {
	others := []string{"Server", "Priority", "Span", "Round", "WeightSpan", "Buffer"}
	var keys []string
	for field := range reflect.TypeFor[schema.Queue]().Fields() {
		if !field.IsExported() || slices.Contains(others, field.Name) {
			continue
		}
		var q schema.Queue
		value := reflect.ValueOf(&q).Elem().FieldByIndex(field.Index)
		switch value.Kind() {
		case reflect.Bool:
			value.SetBool(true)
		case reflect.Int:
			value.SetInt(1)
		case reflect.Pointer:
			value.Set(reflect.New(field.Type.Elem()))
		}
		settings := serving.Of(&q)
		if len(settings) != 1 || slices.Contains(keys, settings[0].Key) {
			t.Fatalf("Queue.%s needs a line of its own in Settings, so that the outputs show it", field.Name)
		}
		keys = append(keys, settings[0].Key)
	}
}

func TestShapers(t *testing.T) {
	value := &schema.Quantity{Value: 1}
	q := &schema.Queue{Regulated: true, IdleSlope: value, Quantum: value, Weight: 1, Slot: value, Preemptable: true}
	var keys []string
	for _, shaper := range serving.Shapers(q) {
		keys = append(keys, shaper.Key)
	}
	if want := []string{"ats", "idle_slope", "cqf"}; !slices.Equal(keys, want) {
		t.Errorf("got %v, want %v", keys, want)
	}
}
