package build

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

// addPolicers takes any node, since a detour may come to one that the route does not.
func (r *flowReader) addPolicers(flow *resolved.Flow, stated *document.Field) {
	if stated == nil {
		return
	}
	t := r.router.topology
	if t == nil {
		if !r.servers.incomplete {
			r.report.Add(stated.KeySpan, "policers needs a spec of nodes and links", "a policer meters frames as they come to a node, and a spec of servers has none; remove it")
		}
		return
	}
	for _, field := range stated.Value.ValidFields() {
		if node, known := t.nodeNames.findKey(field, r.report); known {
			flow.Policers = append(flow.Policers, resolved.Policer{
				Node: node, Span: field.KeySpan, Rate: resolved.Rate(field.Value.Get("rate")), Burst: resolved.Size(field.Value.Get("burst")),
			})
		}
	}
}
