package outage

import (
	"slices"

	"nclint/internal/routing"
	"nclint/schema/internal/resolved"
)

func blockedLinks(topology *resolved.Topology) (blocked []resolved.Link) {
	for _, link := range topology.Links {
		if link.Blocked {
			blocked = append(blocked, link)
		}
	}
	return blocked
}

// healed gives what is left of a graph that has lost a link, once for each blocked
// link that would mend the cut. The network opens just one, and may pick any.
// There are none if the failure has cut nothing off.
func healed(intact, rest *routing.Graph, failed resolved.Link, blocked []resolved.Link) (graphs []*routing.Graph) {
	ends := failed.Nodes()
	isCutOff := func(end int) bool { return !rest.Reaches(ends[0], end) }
	if len(blocked) == 0 || !slices.ContainsFunc(ends[1:], isCutOff) {
		return nil
	}
	for _, spare := range blocked {
		opened := rest.With(spare.Between[0], spare.Between[1])
		regains := func(end int) bool {
			for node := range intact.Nodes() {
				if intact.Reaches(end, node) && !rest.Reaches(end, node) && opened.Reaches(end, node) {
					return true
				}
			}
			return false
		}
		if slices.ContainsFunc(ends, regains) {
			graphs = append(graphs, opened)
		}
	}
	return graphs
}
