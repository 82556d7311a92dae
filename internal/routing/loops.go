package routing

import "slices"

// Loops takes links in turn, and gives a loop for each that joins two nodes which
// earlier ones connect already. A loop holds indexes of links, in the order of a
// walk, and starts with the one that closes it. Every link that lies on any loop is in one of these.
func Loops(nodes int, links [][2]int) [][]int {
	tree, closing := spanningLinks(nodes, links)
	if len(closing) == 0 {
		return nil
	}
	forest := rootForest(nodes, links, tree)
	loops := make([][]int, len(closing))
	for k, link := range closing {
		loops[k] = append([]int{link}, forest.between(links[link][1], links[link][0])...)
	}
	return loops
}

// spanningLinks parts links into those of a spanning forest, and the rest.
func spanningLinks(nodes int, links [][2]int) (tree, closing []int) {
	leader := make([]int, nodes)
	for node := range leader {
		leader[node] = node
	}
	find := func(node int) int {
		for leader[node] != node {
			leader[node] = leader[leader[node]]
			node = leader[node]
		}
		return node
	}
	for k, ends := range links {
		a, b := find(ends[0]), find(ends[1])
		if a == b {
			closing = append(closing, k)
			continue
		}
		leader[a] = b
		tree = append(tree, k)
	}
	return tree, closing
}

// A forest gives each node's step toward its root.
type forest []step

type step struct {
	parent, link int
	// depth is 1 at a root.
	depth int
}

func rootForest(nodes int, links [][2]int, tree []int) forest {
	linksAt := make([][]int, nodes)
	for _, link := range tree {
		for _, node := range links[link] {
			linksAt[node] = append(linksAt[node], link)
		}
	}
	f := make(forest, nodes)
	for root := range f {
		if f[root].depth > 0 {
			continue
		}
		f[root].depth = 1
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			node := queue[0]
			for _, link := range linksAt[node] {
				next := links[link][0] + links[link][1] - node
				if f[next].depth == 0 {
					f[next] = step{parent: node, link: link, depth: f[node].depth + 1}
					queue = append(queue, next)
				}
			}
		}
	}
	return f
}

// between lists the links from one node to another of the same tree.
func (f forest) between(from, to int) []int {
	var up, down []int
	for from != to {
		if f[from].depth >= f[to].depth {
			up = append(up, f[from].link)
			from = f[from].parent
		} else {
			down = append(down, f[to].link)
			to = f[to].parent
		}
	}
	slices.Reverse(down)
	return append(up, down...)
}
