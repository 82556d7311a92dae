package build

import (
	"cmp"
	"fmt"

	"nclint/internal/routing"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

const (
	// maxPathLength is the most servers on one path.
	maxPathLength = 10_000
	// maxHops is the most on all paths together. It keeps what a few aliases
	// can ask of the analysis to about a gigabyte.
	maxHops = 2_000_000
)

// routeFields are all that a router reads of a flow. A trial keeps a route if none has changed.
var routeFields = []string{"path", "paths", "replicas", "from", "to", "via", "avoid", "prefer"}

// A router gives flows their paths, whether those are listed or computed.
type router struct {
	report *source.Report
	// stops names what paths list: nodes, or the servers in a spec of those.
	stops *names
	// topology is nil in a spec of servers.
	topology *topology
	// graph is nil until a route has to be computed.
	graph  *routing.Graph
	visits visits
	// hops counts the servers on all paths so far.
	hops int
	ties []resolved.Tie
}

func newRouter(servers *names, t *topology, report *source.Report) *router {
	stops := servers
	if t != nil {
		stops = t.nodeNames
	}
	return &router{report: report, stops: stops, topology: t, visits: visits{last: make([]int, len(stops.list))}}
}

// route gives a flow as much of its paths as is right.
func (r *router) route(flow *resolved.Flow) {
	body := flow.Value
	demandsHold := readDemands(flow, r.topology, r.report)
	single := body.Get("path")
	several := cmp.Or(body.Get("paths"), body.Get("replicas"))
	switch {
	case single != nil:
		r.addListed(flow, []*document.Node{single})
	case several != nil:
		r.addListed(flow, several.ValidItems())
	case body.Get("from") != nil && body.Get("to") != nil:
		r.addComputed(flow, demandsHold)
	}
	if !flow.Routed || !flow.Replicated {
		return
	}
	checkReplicas(flow, r.topology, r.report)
	if r.topology != nil {
		addPassingCopies(flow, r.topology)
	}
}

// admit holds a path to the limits. Routes count toward the size of the spec
// as if they were written out.
func (r *router) admit(span source.Span, length int) bool {
	if length > maxPathLength {
		r.report.Add(span, fmt.Sprintf("the path crosses %d servers, more than the limit of %d", length, maxPathLength),
			"model a chain of servers that no other flow joins as one server")
		return false
	}
	if r.hops <= maxHops && r.hops+length > maxHops {
		r.report.Add(span, fmt.Sprintf("the paths together cross more than the limit of %d servers", maxHops),
			"split the network")
	}
	r.hops += length
	return r.hops <= maxHops
}

// count is for paths that were admitted before, in a baseline.
func (r *router) count(paths []resolved.Path) {
	for _, path := range paths {
		r.hops += len(path.Servers)
	}
}

// visits finds a stop that one list names twice, without a set for each list.
type visits struct {
	// last holds, for each stop, the last list that named it.
	last []int
	list int
}

func (v *visits) startList() { v.list++ }

// visit says whether the present list has named the stop before.
func (v *visits) visit(stop int) (repeated bool) {
	repeated = v.last[stop] == v.list
	v.last[stop] = v.list
	return repeated
}
