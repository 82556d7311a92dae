package assembly

import (
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/validate"
)

// A class holds defaults for flows.
type class struct {
	// text is the whole entry, and fields are those that the schema knows.
	text   source.Span
	fields []document.Field
	// size counts its values.
	size  int
	valid bool
}

// applyClasses gives each flow the fields of its class. They keep their place
// in the class, so findings and fixes point there, as they do with an alias.
func applyClasses(doc *document.Document, definition *validate.Schema, report *source.Report) {
	flows := doc.Root.Get("flows")
	stated := doc.Root.Get("classes")
	if !slices.ContainsFunc(flows.ValidFields(), func(flow document.Field) bool { return flow.Value.Get("class") != nil }) {
		return
	}
	if stated != nil {
		// This comes first, so that a misspelt field is passed on under its likely name.
		definition.CheckAt([]string{"classes"}, stated, report)
	}
	classes, names := classesOf(stated, definition.TypeAt("classes", "*"))
	flowType := definition.TypeAt("flows", "*")
	meter := document.Meter{Report: report}
	if doc.Elsewhere == nil {
		doc.Elsewhere = map[*document.Node][]source.Span{}
	}
	for i := range flows.Fields {
		own := flows.Fields[i].Value
		name := own.Get("class")
		if !own.Valid() || !name.Valid() || name.Kind == document.Null || name.Kind >= document.List {
			continue
		}
		c, known := classes[name.Text]
		if !known && (stated == nil || stated.Valid()) {
			reportUnknownClass(name, names, report)
		}
		if !c.valid || !meter.Admit(name.Span, c.size, 0) {
			// Whatever the flow lacks, its class may have been meant to give.
			flows.Fields[i].Value = &document.Node{Invalid: true, Span: own.Span}
			continue
		}
		merged := withDefaults(own, c.fields, func(key string) bool { return rulesOut(own, key, flowType) })
		flows.Fields[i].Value = merged
		if len(doc.Directives) > 0 {
			doc.Elsewhere[merged] = append(slices.Clone(doc.Elsewhere[own]), c.text)
		}
	}
	report.Aliased = true
}

func classesOf(stated *document.Node, allowed validate.Type) (classes map[string]class, names []string) {
	classes = map[string]class{}
	for _, entry := range stated.ValidFields() {
		known := slices.DeleteFunc(slices.Clone(entry.Value.ValidFields()), func(f document.Field) bool { return !allowed.Field(f.Key).Exists() })
		classes[entry.Key] = class{text: entry.Owner("class").Text, fields: known, size: countValues(entry.Value), valid: entry.Value.Valid()}
		names = append(names, entry.Key)
	}
	return classes, names
}

func countValues(node *document.Node) int {
	count := 1
	for _, field := range node.Fields {
		count += 1 + countValues(field.Value)
	}
	for _, item := range node.Items {
		count += countValues(item)
	}
	return count
}

func reportUnknownClass(name *document.Node, names []string, report *source.Report) {
	help := "add it under classes"
	if guess, ok := report.Closest(name.Text, names); ok {
		help = wording.DidYouMean(guess)
	} else if name.Kind == document.Integer {
		help += ", or write priority for the number of a traffic class"
	}
	report.Add(name.Span, "unknown class "+wording.Quote(name.Text), help)
}

// rulesOut says whether a flow states its route or its traffic in a form that
// has no place for a field.
func rulesOut(flow *document.Node, key string, flowType validate.Type) bool {
	if key == "via" || key == "avoid" || key == "prefer" {
		key = "from"
	}
	return flowType.Displaces(flow, key)
}

// withDefaults gives a copy of a mapping with the fields that it lacks.
// Mappings within it merge in the same way, and ignores add up.
func withDefaults(own *document.Node, defaults []document.Field, unwanted func(key string) bool) *document.Node {
	merged := *own
	merged.Fields = append(make([]document.Field, 0, len(own.Fields)+len(defaults)), own.Fields...)
	for _, fallback := range defaults {
		given := merged.Field(fallback.Key)
		switch {
		case given == nil:
			if unwanted == nil || !unwanted(fallback.Key) {
				merged.Fields = append(merged.Fields, fallback)
			}
		case !given.Value.Valid() || !fallback.Value.Valid() || given.Value.Kind != fallback.Value.Kind:
		case given.Value.Kind == document.Mapping:
			given.Value = withDefaults(given.Value, fallback.Value.Fields, nil)
		case given.Key == "ignore":
			both := *given.Value
			both.Items = slices.Concat(both.Items, fallback.Value.Items)
			given.Value = &both
		}
	}
	return &merged
}
