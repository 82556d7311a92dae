package schema

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
)

// addDemands reads via and avoid, and says whether they are free of mistakes.
func (b *builder) addDemands(flow *Flow, body *document.Node) (ok bool) {
	flow.Via, flow.Avoid, ok = nil, nil, true
	refuse := func(name *document.Node, message, help string) {
		b.report.Add(name.Span, fmt.Sprintf(message, wording.Quote(name.Text)), help)
		ok = false
	}
	for _, key := range []string{"via", "avoid"} {
		field := body.Field(key)
		if field == nil {
			continue
		}
		if body.Get("from") == nil && body.Get("to") == nil {
			b.report.Add(field.KeySpan, key+" needs from and to", "a listed path is taken as it is; remove "+key+", or give only the two ends")
			continue
		}
		if b.topology == nil {
			continue // That from needs links is reported.
		}
		ok = ok && field.Value.Valid()
		ends := append([]*document.Node{body.Get("from")}, oneOrMany(body.Get("to"))...)
		for _, name := range oneOrMany(field.Value) {
			node, known := b.resolve(name, &b.nodes)
			isEnd := known && slices.ContainsFunc(ends, func(end *document.Node) bool { return end.Valid() && end.Text == name.Text })
			switch {
			case !known:
				ok = false
			case key == "via" && !isEnd && b.network.Nodes[node].isStation():
				refuse(name, "the route cannot cross %s, which does not forward", fmt.Sprintf("name a switch, or remove forwards: false on line %d", b.network.Nodes[node].Span.Line))
			case key == "via":
				flow.Via = append(flow.Via, node)
			case isEnd:
				refuse(name, "the route cannot avoid %s, which is one of its ends", "remove it from avoid")
			case slices.Contains(flow.Via, node):
				refuse(name, "%s is in both via and avoid", "remove it from one")
			default:
				flow.Avoid = append(flow.Avoid, node)
			}
		}
	}
	return ok
}

// oneOrMany gives the items of a list, or the single name that stands for one.
func oneOrMany(names *document.Node) []*document.Node {
	if names != nil && names.Kind == document.List {
		return names.ValidItems()
	}
	return []*document.Node{names}
}

// describeDemands ends a phrase about a route, and is empty without via and avoid.
func (b *builder) describeDemands(flow *Flow) string {
	var clauses []string
	for k, nodes := range [][]int{flow.Via, flow.Avoid} {
		names := make([]string, len(nodes))
		for n, node := range nodes {
			names[n] = wording.Quote(b.nodes.list[node])
		}
		if len(names) > 0 {
			clauses = append(clauses, []string{"crosses ", "avoids "}[k]+wording.Join(names, "and"))
		}
	}
	if clauses == nil {
		return ""
	}
	return " that " + wording.Join(clauses, "and")
}
