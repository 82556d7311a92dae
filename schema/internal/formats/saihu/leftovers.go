package saihu

import (
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/units"
)

// Saihu's converter from XML copies the attributes that it has no use for.
var (
	// remarks say nothing of the traffic or its service.
	remarks = []string{"x", "y", "color", "label", "shortest-path-policy", "plot-delay-computation"}
	// harmless lists the values for which the bounds hold as they are.
	harmless = map[string][]string{
		"arrival-curve":  {"leaky-bucket"},
		"x-type":         {"FULL"},
		"service-policy": {"FIRST_IN_FIRST_OUT", "FIFO"},
		"mode":           {"M", "MAIN"},
		"jitter":         {"0"},
		"overhead":       {"0"},
		"tech-latency":   {"0"},
	}
	// twins names the key that the converter writes beside an attribute.
	twins = map[string]string{
		"maximum-packet-size":   "max_packet_length",
		"minimum-packet-size":   "min_packet_length",
		"transmission-capacity": "capacity",
	}
)

// isLeftover says whether a field of an object is an attribute that adds nothing.
func isLeftover(field document.Field, owner *document.Node) bool {
	if !isScalar(field.Value) {
		return false
	}
	word := strings.TrimSpace(field.Value.Text)
	if key, ok := twins[field.Key]; ok {
		twin := owner.Get(key)
		return twin != nil && (twin.Text == field.Value.Text || sameAmount(twin.Text, word))
	}
	return slices.Contains(remarks, field.Key) ||
		slices.ContainsFunc(harmless[field.Key], func(value string) bool { return strings.EqualFold(word, value) })
}

// sameAmount compares two sizes or two rates that have their units.
func sameAmount(a, b string) bool {
	return slices.ContainsFunc([]units.Dimension{units.Size, units.Rate}, func(dimension units.Dimension) bool {
		_, x, first := units.Parse(a, "", dimension)
		_, y, second := units.Parse(b, "", dimension)
		return first == nil && second == nil && x == y
	})
}

// copiedTime is a time that keeps its name and its unit from the XML, or nil.
func (m *importer) copiedTime(owner object, key string) *document.Node {
	switch value, _ := m.inherited(owner, key); {
	case value == nil:
		return nil
	case !isScalar(value):
		return m.Reject(value.Span, key+" must be a number, or a string with a unit", `write it as in "2ms"`)
	default:
		return m.Quantity(key, *value, foreign.XMLTime)
	}
}
