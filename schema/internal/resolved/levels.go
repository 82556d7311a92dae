package resolved

import (
	"fmt"
	"iter"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// Levels are the mappings that can set something for one server, nearest first. Any may be nil.
type Levels [4]*document.Node

// The indexes of Levels.
const (
	OwnLevel = iota
	LinkLevel
	NodeLevel
	TopLevel
)

// Holder gives the nearest level that states a key, or nil.
func (l *Levels) Holder(key string) *document.Node {
	for _, level := range l {
		if level.Field(key) != nil {
			return level
		}
	}
	return nil
}

// Get gives the value that holds for a key, or nil.
func (l *Levels) Get(key string) *document.Node {
	for _, level := range l {
		if value := level.Get(key); value != nil {
			return value
		}
	}
	return nil
}

// Numbered yields the fields of a mapping whose keys are priorities or queues.
// It reports, and passes over, a key that is no number or repeats one.
func Numbered(mapping *document.Node, report *source.Report) iter.Seq2[int, *document.Field] {
	return func(yield func(int, *document.Field) bool) {
		seen := map[int]bool{}
		for k := range mapping.ValidFields() {
			field := &mapping.Fields[k]
			number, whole := document.ParseInt(field.Key)
			switch {
			case !whole:
				report.Add(field.KeySpan, wording.Quote(field.Key)+" is not a whole number", "queues and priorities go by their numbers, as in 6")
			case seen[number]:
				report.Add(field.KeySpan, fmt.Sprintf("%d is given twice", number), "remove one")
			default:
				seen[number] = true
				if !yield(number, field) {
					return
				}
			}
		}
	}
}

// QueueSettings gives what one level states for a queue, or nil.
func QueueSettings(level *document.Node, number int) *document.Node {
	for _, field := range level.Get("queues").ValidFields() {
		if HasNumber(field, number) {
			return field.Value
		}
	}
	return nil
}

// HasNumber says whether a field's key is a number, however that is written.
func HasNumber(field document.Field, number int) bool {
	stated, whole := document.ParseInt(field.Key)
	return whole && stated == number
}
