package routing

import "slices"

// shortestPreferring is Shortest among the routes that cross most of some nodes.
// It lists no others, as a mesh has too many.
func (g *Graph) shortestPreferring(from, to int, prefer []int, limit int) [][]int {
	distance := g.distancesFrom(from)
	// most holds how many of the nodes a shortest route can have crossed on reaching each, once that is known.
	most := map[int]int{from: 0}
	var mostAt func(node int) int
	mostBefore := func(node int) (count int) {
		for _, previous := range g.neighbours[node] {
			if g.leadsTo(previous, node, from, distance) {
				count = max(count, mostAt(previous))
			}
		}
		return count
	}
	mostAt = func(node int) int {
		count, known := most[node]
		if !known {
			count = mostBefore(node) + countIn([]int{node}, prefer)
			most[node] = count
		}
		return count
	}
	return g.retrace(from, to, limit, distance, func(node int) []int {
		best := mostBefore(node)
		return slices.DeleteFunc(slices.Clone(g.neighbours[node]), func(previous int) bool {
			return !g.leadsTo(previous, node, from, distance) || mostAt(previous) < best
		})
	})
}

// countIn counts the nodes of a route that are among some.
func countIn(route, nodes []int) (count int) {
	for _, node := range route {
		if slices.Contains(nodes, node) {
			count++
		}
	}
	return count
}

// PreferFor adds nodes to the Prefer of some demands, until one of their shortest
// routes is the only one. It fails where no node tells that route from another.
func (g *Graph) PreferFor(route []int, demands Demands) (prefer []int, ok bool) {
	const enoughForATie = 2
	demands.Prefer = slices.Clone(demands.Prefer)
	for {
		routes, complete := g.Routes(route[0], route[len(route)-1], demands, enoughForATie)
		k := slices.IndexFunc(routes, func(other []int) bool { return !slices.Equal(other, route) })
		if k < 0 {
			return demands.Prefer, complete && len(routes) == 1
		}
		telling := slices.DeleteFunc(slices.Clone(route), func(node int) bool {
			return slices.Contains(routes[k], node) || slices.Contains(demands.Prefer, node)
		})
		if len(telling) == 0 {
			return nil, false
		}
		// The one in the middle rules out most routes.
		demands.Prefer = append(demands.Prefer, telling[len(telling)/2])
	}
}
