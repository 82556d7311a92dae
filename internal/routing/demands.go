package routing

import "slices"

// maxSteps ends the search for a route through given nodes, which is hard in general.
const maxSteps = 2_000_000

// Demands are what a flow asks of its route.
type Demands struct {
	// The route crosses all of Via, in any order, and none of Avoid.
	Via, Avoid []int
	// Of routes that are equally short, it is one that crosses most of Prefer.
	Prefer []int
}

// Without gives a copy of the graph that lacks one link.
func (g *Graph) Without(nodes ...int) *Graph {
	cut := g.Clone()
	for _, from := range nodes {
		cut.neighbours[from] = slices.DeleteFunc(slices.Clone(g.neighbours[from]), func(to int) bool { return slices.Contains(nodes, to) })
	}
	return cut
}

// With gives a copy of the graph that has one more link.
func (g *Graph) With(a, b int) *Graph {
	joined := g.Clone()
	joined.neighbours[a] = slices.Clone(g.neighbours[a])
	joined.neighbours[b] = slices.Clone(g.neighbours[b])
	joined.Join(a, b)
	return joined
}

// Clone gives a copy that remembers distances of its own, as another goroutine needs.
func (g *Graph) Clone() *Graph {
	return &Graph{neighbours: slices.Clone(g.neighbours), blocked: slices.Clone(g.blocked), distances: map[int][]int32{}}
}

// Routes is Shortest among the routes that meet some demands, and cross no
// node twice. If the search gave up, there may be others.
func (g *Graph) Routes(from, to int, demands Demands, limit int) (routes [][]int, complete bool) {
	if len(demands.Via)+len(demands.Avoid) > 0 {
		g = g.Clone()
		for _, node := range demands.Avoid {
			g.blocked[node] = true
		}
	}
	via := slices.DeleteFunc(slices.Clone(demands.Via), func(node int) bool { return node == from || node == to })
	if len(via)+len(demands.Prefer) == 0 {
		return g.Shortest(from, to, limit), true
	}
	if len(via) == 0 {
		return g.shortestPreferring(from, to, demands.Prefer, limit), true
	}
	g.blocked[from], g.blocked[to] = true, true
	s := search{Graph: g, to: to, via: via, prefer: demands.Prefer, limit: limit, toEnd: g.distancesFrom(to), onRoute: make([]bool, len(g.neighbours))}
	for _, node := range via {
		if s.toVia = append(s.toVia, g.distancesFrom(node)); g.blocked[node] || len(g.neighbours[node]) < 2 || s.toEnd[node] < 0 {
			return nil, true
		}
	}
	for s.deeper = true; s.deeper && len(s.routes) == 0 && s.steps <= maxSteps; s.length++ {
		s.deeper = false
		s.extend(from)
	}
	return s.routes, s.steps <= maxSteps
}

// A search lists the routes of one length after another.
type search struct {
	*Graph
	to, limit   int
	via, prefer []int
	toEnd       []int32
	toVia       [][]int32

	length, steps int
	// deeper says that some route was dropped for its length alone.
	deeper  bool
	route   []int
	onRoute []bool
	routes  [][]int
}

func (s *search) extend(node int) {
	s.steps++
	s.route, s.onRoute[node] = append(s.route, node), true
	switch left, possible := s.linksLeft(node); {
	case !possible:
	case len(s.route)-1+left > s.length:
		s.deeper = true
	case node == s.to:
		s.keepRoute()
	default:
		for _, next := range s.neighbours[node] {
			if !s.onRoute[next] && (next == s.to || !s.blocked[next]) && s.wantsMore() && s.steps <= maxSteps {
				s.extend(next)
			}
		}
	}
	s.route, s.onRoute[node] = s.route[:len(s.route)-1], false
}

// keepRoute takes the route that has arrived, unless another crosses more of prefer.
func (s *search) keepRoute() {
	if len(s.routes) > 0 {
		lead := countIn(s.route, s.prefer) - countIn(s.routes[0], s.prefer)
		if lead < 0 {
			return
		}
		if lead > 0 {
			s.routes = nil
		}
	}
	if len(s.routes) < s.limit {
		s.routes = append(s.routes, slices.Clone(s.route))
	}
}

// wantsMore is true with prefer, as a better route may be yet to come.
func (s *search) wantsMore() bool { return len(s.routes) < s.limit || len(s.prefer) > 0 }

// linksLeft is never above what the rest of the route needs.
func (s *search) linksLeft(node int) (links int, possible bool) {
	least := s.toEnd[node]
	for k, stop := range s.via {
		if s.onRoute[stop] {
			continue
		}
		if node == s.to || s.toVia[k][node] < 0 {
			return 0, false
		}
		least = max(least, s.toVia[k][node]+s.toEnd[stop])
	}
	return int(least), least >= 0
}
