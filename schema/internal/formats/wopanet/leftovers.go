package wopanet

import (
	"slices"
	"strings"

	"nclint/schema/internal/document"
)

// isLeftover says whether an attribute is a key that Saihu's converter from
// JSON has copied, and whose meaning the file states in its own way too.
func isLeftover(field document.Field, owner *element) bool {
	switch field.Key {
	case "path_name":
		return owner.Name == "flow"
	case "multicast":
		// It is a Python list, with a path for each target after the first.
		list := strings.TrimSpace(field.Value.Text)
		return owner.Name == "flow" && strings.HasPrefix(list, "[") && strings.Count(list, "{") < len(childrenOf(owner, "target"))
	case "capacity", "service_curve", "arrival_curve":
		// These defaults are written out on each node and flow.
		return owner.Name == "network" && owner.Get("converted") != nil
	default:
		return false
	}
}

// repeats says whether a link is an earlier one again, down to its ports. The
// converter writes one for each path of a multicast that ends there.
func repeats(e, earlier *element) bool {
	return e.Get("fromPort") != nil && e.Get("toPort") != nil && len(e.Attributes) == len(earlier.Attributes) &&
		!slices.ContainsFunc(e.Attributes, func(field document.Field) bool {
			other := earlier.Get(field.Key)
			return other == nil || other.Text != field.Value.Text
		})
}
