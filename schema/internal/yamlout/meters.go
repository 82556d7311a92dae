package yamlout

import (
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

// WithMeters is a network's document with what its tree lacks: the meters of
// its configs, as the policers of flows, or else as unmodelled.
func WithMeters(network *resolved.Network) *document.Document {
	doc := *network.Doc
	doc.Unmodelled = slices.Concat(doc.Unmodelled, network.UnmatchedMeters)
	flows := *doc.Root.Get("flows")
	flows.Fields = slices.Clone(flows.Fields)
	for i := range network.Flows {
		for _, policer := range network.Flows[i].Policers {
			if !policer.Deployed {
				continue
			}
			flow := flows.Fields[i].Value
			meter := with(with(nil, "rate", policer.Rate.Node), "burst", policer.Burst.Node)
			flows.Fields[i].Value = with(flow, "policers", with(flow.Get("policers"), network.Topology.Nodes[policer.Node].Key, meter))
		}
	}
	doc.Root = with(doc.Root, "flows", &flows)
	return &doc
}

// with copies a mapping, which may be nil, and sets a field of the copy. An alias may share the original.
func with(mapping *document.Node, key string, value *document.Node) *document.Node {
	var changed document.Node
	if mapping != nil {
		changed = *mapping
	}
	changed.Kind = document.Mapping
	changed.Fields = slices.Clone(changed.Fields)
	if field := changed.Field(key); field != nil {
		field.Value = value
	} else {
		changed.Fields = append(changed.Fields, document.Field{Key: key, Value: value})
	}
	return &changed
}
