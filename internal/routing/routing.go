// Package routing finds the routes of fewest links between nodes.
package routing

// maxRemembered is the most distances that a Graph keeps between searches.
const maxRemembered = 1 << 24

// A Graph is nodes, numbered from 0, and the links between them.
type Graph struct {
	neighbours [][]int
	blocked    []bool
	// distances holds, by source, the links to each node; -1 if none lead there.
	distances map[int][]int32
}

// NewGraph gives a graph without links.
func NewGraph(nodes int) *Graph {
	return &Graph{neighbours: make([][]int, nodes), blocked: make([]bool, nodes), distances: map[int][]int32{}}
}

// Join adds a link in both directions.
func (g *Graph) Join(a, b int) {
	g.neighbours[a] = append(g.neighbours[a], b)
	g.neighbours[b] = append(g.neighbours[b], a)
	clear(g.distances)
}

// Block lets routes start or end at the node, but not pass through it.
func (g *Graph) Block(node int) {
	g.blocked[node] = true
	clear(g.distances)
}

// passes reports whether a route from the source may go on from the node.
func (g *Graph) passes(node, source int) bool { return node == source || !g.blocked[node] }

// Shortest gives up to limit of the shortest routes, each with both its ends.
func (g *Graph) Shortest(from, to, limit int) [][]int {
	distance := g.distancesFrom(from)
	if distance[to] < 0 {
		return nil
	}
	var routes [][]int
	route := make([]int, distance[to]+1)
	var retrace func(node int)
	retrace = func(node int) {
		route[distance[node]] = node
		if node == from {
			routes = append(routes, append([]int(nil), route...))
			return
		}
		for _, previous := range g.neighbours[node] {
			if distance[previous] == distance[node]-1 && g.passes(previous, from) && len(routes) < limit {
				retrace(previous)
			}
		}
	}
	retrace(to)
	return routes
}

func (g *Graph) distancesFrom(source int) []int32 {
	if distance, known := g.distances[source]; known {
		return distance
	}
	if len(g.distances)*len(g.neighbours) > maxRemembered {
		clear(g.distances)
	}
	distance := make([]int32, len(g.neighbours))
	for node := range distance {
		distance[node] = -1
	}
	distance[source] = 0
	queue := append(make([]int, 0, len(distance)), source)
	for i := 0; i < len(queue); i++ {
		if !g.passes(queue[i], source) {
			continue
		}
		for _, next := range g.neighbours[queue[i]] {
			if distance[next] < 0 {
				distance[next] = distance[queue[i]] + 1
				queue = append(queue, next)
			}
		}
	}
	g.distances[source] = distance
	return distance
}
