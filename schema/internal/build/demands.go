package build

import (
	"fmt"
	"slices"

	"nclint/internal/routing"
	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A demandReader reads the via, the avoid and the prefer of one flow.
type demandReader struct {
	body     *document.Node
	topology *topology
	report   *source.Report

	demands routing.Demands
	// failed is set if any has a mistake, reported here or before.
	failed bool
}

// readDemands gives a flow its Demands, and says whether they are free of mistakes.
func readDemands(flow *resolved.Flow, t *topology, report *source.Report) bool {
	r := demandReader{body: flow.Value, topology: t, report: report}
	for _, name := range r.namesUnder("via") {
		r.addVia(name)
	}
	for _, name := range r.namesUnder("avoid") {
		r.addAvoid(name)
	}
	for _, name := range r.namesUnder("prefer") {
		r.addPrefer(name)
	}
	if len(r.demands.Via)+len(r.demands.Avoid)+len(r.demands.Prefer) > 0 {
		flow.Demands = new(r.demands)
	}
	return !r.failed
}

func (r *demandReader) namesUnder(key string) []*document.Node {
	field := r.body.Field(key)
	switch {
	case field == nil:
		return nil
	case r.body.Get("from") == nil && r.body.Get("to") == nil:
		r.report.Add(field.KeySpan, key+" needs from and to", "a listed path is taken as it is; remove "+key+", or give only the two ends")
		return nil
	case r.topology == nil:
		return nil // That from needs links is reported.
	}
	r.failed = r.failed || !field.Value.Valid()
	return oneOrMany(field.Value)
}

func (r *demandReader) addVia(name *document.Node) {
	node, known := r.topology.nodeNames.find(name, r.report)
	switch {
	case !known:
		r.failed = true
	case r.topology.Nodes[node].Station && !r.isEnd(name):
		help := fmt.Sprintf("name a switch, or remove forwards: false on line %d", r.topology.Nodes[node].KeySpan.Line())
		r.refuse(name, "the route cannot cross %s, which does not forward", help)
	default:
		r.demands.Via = append(r.demands.Via, node)
	}
}

func (r *demandReader) addAvoid(name *document.Node) {
	node, known := r.topology.nodeNames.find(name, r.report)
	switch {
	case !known:
		r.failed = true
	case r.isEnd(name):
		r.refuse(name, "the route cannot avoid %s, which is one of its ends", "remove it from avoid")
	case slices.Contains(r.demands.Via, node):
		r.refuse(name, "%s is in both via and avoid", "remove it from one")
	default:
		r.demands.Avoid = append(r.demands.Avoid, node)
	}
}

func (r *demandReader) addPrefer(name *document.Node) {
	node, known := r.topology.nodeNames.find(name, r.report)
	if !known {
		r.failed = true
		return
	}
	r.demands.Prefer = append(r.demands.Prefer, node)
}

func (r *demandReader) isEnd(name *document.Node) bool {
	isSame := func(end *document.Node) bool { return end.Valid() && end.Text == name.Text }
	return isSame(r.body.Get("from")) || slices.ContainsFunc(oneOrMany(r.body.Get("to")), isSame)
}

// refuse takes a message with a %s for the name.
func (r *demandReader) refuse(name *document.Node, message, help string) {
	r.report.Add(name.Span, fmt.Sprintf(message, wording.Quote(name.Text)), help)
	r.failed = true
}

// oneOrMany gives the items of a list, or the single name that stands for one.
func oneOrMany(stated *document.Node) []*document.Node {
	if stated != nil && stated.Kind == document.List {
		return stated.ValidItems()
	}
	return []*document.Node{stated}
}

// describeDemands ends a phrase about a route, and is empty without via and avoid.
func describeDemands(flow *resolved.Flow, nodeNames *names) string {
	var clauses []string
	describe := func(verb string, nodes []int) {
		var quoted []string
		for _, node := range nodes {
			quoted = append(quoted, nodeNames.quoted(node))
		}
		if len(quoted) > 0 {
			clauses = append(clauses, verb+" "+wording.Join(quoted, "and"))
		}
	}
	describe("crosses", flow.RouteDemands().Via)
	describe("avoids", flow.RouteDemands().Avoid)
	if clauses == nil {
		return ""
	}
	return " that " + wording.Join(clauses, "and")
}
