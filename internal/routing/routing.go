// Package routing finds the routes of fewest links between nodes.
package routing

import (
	"cmp"
	"slices"
)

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

// Join adds a link, which leads from each of its nodes to each other one.
func (g *Graph) Join(nodes ...int) {
	for k, node := range nodes {
		g.neighbours[node] = append(append(g.neighbours[node], nodes[:k]...), nodes[k+1:]...)
	}
	clear(g.distances)
}

// Block lets routes start or end at the node, but not pass through it.
func (g *Graph) Block(node int) {
	g.blocked[node] = true
	clear(g.distances)
}

// passes reports whether a route from the source may go on from the node.
func (g *Graph) passes(node, source int) bool { return node == source || !g.blocked[node] }

// leadsTo says whether a neighbour comes just before a node on a shortest route from the source.
func (g *Graph) leadsTo(neighbour, node, source int, distance []int32) bool {
	return distance[neighbour] == distance[node]-1 && g.passes(neighbour, source)
}

// Nodes is how many there are.
func (g *Graph) Nodes() int { return len(g.neighbours) }

// Reaches says whether there is any route.
func (g *Graph) Reaches(from, to int) bool { return g.distancesFrom(from)[to] >= 0 }

// Shortest gives up to limit of the shortest routes, each with both its ends.
// Ties go by the order in which links were joined.
func (g *Graph) Shortest(from, to, limit int) [][]int {
	return g.retrace(from, to, limit, g.distancesFrom(from), func(node int) []int { return g.neighbours[node] })
}

// ShortestOver is Shortest over the steps that are open, which may differ with the
// direction. Ties go to the nodes that are reached first. It remembers nothing,
// so several goroutines may call it at once.
func (g *Graph) ShortestOver(open func(from, to int) bool, from, to, limit int) [][]int {
	distance, reached := g.explore(from, to, open)
	arrival := make([]int32, len(distance))
	for k, node := range reached {
		arrival[node] = int32(k)
	}
	return g.retrace(from, to, limit, distance, func(node int) []int {
		before := slices.DeleteFunc(slices.Clone(g.neighbours[node]), func(previous int) bool { return !open(previous, node) })
		slices.SortFunc(before, func(a, b int) int { return cmp.Compare(arrival[a], arrival[b]) })
		return before
	})
}

// retrace lists routes from their end backwards. before gives the nodes that lead to one, in the order to try.
func (g *Graph) retrace(from, to, limit int, distance []int32, before func(node int) []int) [][]int {
	if distance[to] < 0 {
		return nil
	}
	var routes [][]int
	route := make([]int, distance[to]+1)
	var visit func(node int)
	visit = func(node int) {
		route[distance[node]] = node
		if node == from {
			routes = append(routes, slices.Clone(route))
			return
		}
		for _, previous := range before(node) {
			if g.leadsTo(previous, node, from, distance) && len(routes) < limit {
				visit(previous)
			}
		}
	}
	visit(to)
	return routes
}

func (g *Graph) distancesFrom(source int) []int32 {
	if distance, known := g.distances[source]; known {
		return distance
	}
	if len(g.distances)*len(g.neighbours) > maxRemembered {
		clear(g.distances)
	}
	distance, _ := g.explore(source, noNode, nil)
	g.distances[source] = distance
	return distance
}

const noNode = -1

// explore searches breadth first, until it comes to the goal, which may be noNode.
// It gives the links to each node, or -1, and the nodes in the order reached.
// If open is nil, every step is open.
func (g *Graph) explore(source, goal int, open func(from, to int) bool) (distance []int32, reached []int) {
	distance = slices.Repeat([]int32{-1}, len(g.neighbours))
	distance[source] = 0
	reached = append(make([]int, 0, len(distance)), source)
	for k := 0; k < len(reached) && reached[k] != goal; k++ {
		node := reached[k]
		if !g.passes(node, source) {
			continue
		}
		for _, next := range g.neighbours[node] {
			if distance[next] < 0 && (open == nil || open(node, next)) {
				distance[next] = distance[node] + 1
				reached = append(reached, next)
			}
		}
	}
	return distance, reached
}
