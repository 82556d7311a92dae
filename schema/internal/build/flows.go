package build

import (
	"context"
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// mostDestinationsListed is how many a message about a deadline shows.
const mostDestinationsListed = 8

// A flowReader adds the flows, and resolves the names in them.
type flowReader struct {
	network *resolved.Network
	report  *source.Report
	servers *names
	router  *router
	traffic trafficCheck
	// base is nil unless the routes of a baseline still hold.
	base *Baseline
}

func (r *flowReader) addAll(ctx context.Context) {
	section := r.network.Doc.Root.Field("flows")
	if section == nil {
		return
	}
	stated := section.Value
	if stated.Valid() && len(stated.Fields) == 0 {
		r.report.Add(section.KeySpan, "the spec has no flows", "add one: without traffic there is nothing to check")
	}
	reportEmptyNames(resolved.FlowEntry, stated, r.report)
	r.network.Flows = make([]resolved.Flow, len(stated.ValidFields()))
	for i, field := range entries(resolved.FlowEntry, stated, r.report) {
		if ctx.Err() != nil {
			return
		}
		r.add(i, field)
	}
}

func (r *flowReader) add(i int, field *document.Field) {
	body := field.Value
	flow := &r.network.Flows[i]
	*flow = resolved.Flow{Field: field, Priority: body.Get("priority").IntOr(0), Replicated: body.Get("replicas") != nil}
	if r.base.lendRoute(i, flow) {
		r.router.count(flow.Paths)
	} else {
		r.router.route(flow)
	}
	r.addPriorities(flow, body.Get("priority_at"))
	if body.Valid() {
		r.traffic.check(flow)
		budget := body.Get("budget")
		r.addFailures(budget)
		r.addPolicers(flow, body.Field("policers"))
		r.addDeadlines(i, budget.Get("delay_to"))
	}
}

func (r *flowReader) addPriorities(flow *resolved.Flow, stated *document.Node) {
	if stated == nil {
		return
	}
	flow.PriorityAt = map[int]int{}
	for _, field := range stated.ValidFields() {
		at, known := r.servers.findKey(field, r.report)
		flow.PriorityAt[at] = field.Value.IntOr(0)
		if known && flow.Routed && !flow.Crosses(at) {
			r.report.Add(field.KeySpan, fmt.Sprintf("flow %s does not cross %s", wording.Quote(flow.Key), wording.Quote(field.Key)),
				fmt.Sprintf("name a %s on its way", r.servers.noun))
		}
	}
}

func (r *flowReader) addFailures(budget *document.Node) {
	if budget.Get("failures").IntOr(0) <= 0 {
		return
	}
	r.network.MindsFailures = true
	if r.network.Topology == nil && !r.servers.incomplete {
		r.report.Add(budget.Field("failures").KeySpan, "failures needs a spec of nodes and links", "a spec of servers has no links that could fail; remove it")
	}
}

func (r *flowReader) addDeadlines(i int, stated *document.Node) {
	flow := &r.network.Flows[i]
	if stated == nil || !flow.Routed {
		return
	}
	var destinations []string
	for _, path := range flow.Paths {
		if !flow.Replicated || !slices.Contains(destinations, path.Destination) {
			destinations = append(destinations, path.Destination)
		}
	}
	for k, field := range stated.ValidFields() {
		if slices.Contains(destinations, field.Key) {
			r.network.Deadlines = append(r.network.Deadlines, resolved.Deadline{Field: &stated.Fields[k], Flow: i})
			continue
		}
		r.report.Add(field.KeySpan, fmt.Sprintf("%s is no destination of flow %s", wording.Quote(field.Key), wording.Quote(flow.Key)),
			"the flow goes to "+wording.List(slices.Compact(destinations), mostDestinationsListed))
	}
}
