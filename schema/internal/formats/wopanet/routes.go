package wopanet

import (
	"fmt"
	"strings"

	"nclint/internal/routing"
	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

// A router finds the routes of targets without a path. Only switches forward.
type router struct {
	graph *routing.Graph
	index map[*element]int
	// meter counts routes as if they were written out.
	meter document.Meter
}

func (m *importer) newRouter() *router {
	r := &router{graph: routing.NewGraph(len(m.nodes)), index: map[*element]int{}, meter: document.Meter{Report: m.Report}}
	for i, node := range m.nodes {
		if r.index[node] = i; node.Name == "station" {
			r.graph.Block(i)
		}
	}
	for _, l := range m.links {
		// A cable that is given as two links must not count as two routes.
		from, to := l.ways[0].from, l.ways[0].to
		if m.directions[[2]*element{to, from}].link == l || r.index[from] < r.index[to] {
			r.graph.Join(r.index[from], r.index[to])
		}
	}
	return r
}

// shortestRoute gives the stops after the source, or nil after a mistake.
func (m *importer) shortestRoute(origin *document.Node, target *element) []*document.Node {
	const help = `list the nodes after the source, each as in <path node="S1"/>`
	name := target.Get("name")
	if name == nil {
		m.Reject(target.Tag, describe(target)+" has no <path> and no name", "name it after its destination, or "+help)
		return nil
	}
	from, to := m.node(origin), m.node(name)
	if from == nil || to == nil || m.frayed {
		return nil
	}
	if m.router == nil {
		m.router = m.newRouter()
		m.checkRoutingPolicy()
	}
	if m.router.meter.Exceeded {
		return nil
	}
	ends := fmt.Sprintf("from %s to %s", wording.Quote(origin.Text), wording.Quote(name.Text))
	switch routes := m.router.graph.Shortest(m.router.index[from], m.router.index[to], 2); {
	case from == to:
		m.Reject(name.Span, fmt.Sprintf("the flow goes from %s to itself", wording.Quote(name.Text)), "name another node")
	case len(routes) == 0:
		m.Reject(name.Span, "there is no route "+ends, "a station forwards only on a stated path; add the missing <link>, or "+help)
	case !m.router.meter.Admit(name.Span, len(routes)*len(routes[0]), 0):
	case len(routes) > 1:
		m.Reject(name.Span, "there is more than one shortest route "+ends,
			fmt.Sprintf("give the one that is meant, such as %s or %s", m.asPath(routes[0]), m.asPath(routes[1])))
	default:
		var stops []*document.Node
		for _, node := range routes[0][1:] {
			stops = append(stops, foreign.Word(name.Span, m.nodeNames[node]))
		}
		return stops
	}
	return nil
}

func (m *importer) checkRoutingPolicy() {
	if policy := m.network.Get("shortest-path-policy"); policy != nil && !strings.EqualFold(strings.TrimSpace(policy.Text), "DIJKSTRA") {
		m.LeaveOut(policy.Span, fmt.Sprintf("shortest-path-policy %s is not modelled", wording.Quote(policy.Text)),
			"the bounds take the route of fewest links; give each <target> its <path> elements")
	}
}

func (m *importer) asPath(route []int) string {
	var text strings.Builder
	for _, node := range route[1:] {
		fmt.Fprintf(&text, "<path node=%s/>", wording.Quote(m.nodeNames[node]))
	}
	return text.String()
}
