package lp

import (
	"slices"

	"nclint/checker/internal/fixpoint"
)

// longestRoute is the most queues that a route has.
const longestRoute = 16

// A route is queues that some flow crosses in a row. Its delay holds for any
// bit that could take that way, and leaves out propagation.
type route struct {
	// head is the route without its last queue, and tail without its first. They are nil for one queue.
	head, tail *route
	last       *queue
	length     int
	longer     []*route
	delay      fixpoint.Node
	// trunk and tree are what its last programs of each kind proved.
	trunk, tree proof
	// gained says that a program has lowered its delay. barren says that it has had
	// its turn, and that none has lowered that of any part of it.
	gained, barren bool
}

// A proof is the duals of a program. They hold for any values of the bounds that
// the program used, so they give a lower delay once those are lower.
type proof struct {
	fixed  []fixpoint.Term
	routes []weighted[*route]
	sets   []weighted[*set]
	// spent says that solving the program again has gained nothing.
	spent bool
}

type weighted[T any] struct {
	of     T
	weight float64
}

// then is the route with one more queue, or nil if no flow takes it.
func (r *route) then(next *queue) *route {
	for _, longer := range r.longer {
		if longer.last == next {
			return longer
		}
	}
	return nil
}

// listRoutes finds those that end at some servers, which are all of their cones.
func (s *solver) listRoutes(servers []bool) {
	for h := range s.hops {
		at := &s.hops[h]
		if !at.queue.inPrograms() || !servers[at.queue.server] {
			continue
		}
		var before []*route
		if parent := s.net.Hops[h].Parent; parent != none {
			before = s.hops[parent].routes
		}
		before = before[:min(len(before), longestRoute-1)]
		at.routes = append(make([]*route, 0, len(before)+1), at.queue.route)
		for k, head := range before {
			r := head.then(at.queue)
			if r == nil {
				r = &route{head: head, tail: at.routes[k], last: at.queue, length: k + 2, delay: s.system.Unbounded()}
				head.longer = append(head.longer, r)
				s.routes[at.queue.server] = append(s.routes[at.queue.server], r)
			}
			at.routes = append(at.routes, r)
		}
	}
	for j, queues := range s.queues {
		for _, at := range queues {
			if at.inPrograms() && servers[j] {
				s.routes[j] = append(s.routes[j], at.route)
			}
		}
		slices.SortStableFunc(s.routes[j], func(a, b *route) int { return a.length - b.length })
	}
}

// addParts bounds a route by the sum over each way to split it in two.
func (s *solver) addParts(r *route) {
	var tails [longestRoute]*route
	for tail := r.tail; tail != nil; tail = tail.tail {
		tails[tail.length] = tail
	}
	for head := r.head; head != nil; head = head.head {
		s.lower(&r.delay, fixpoint.Add(fixpoint.Add(s.terms[:0], head.delay, 1), tails[r.length-head.length].delay, 1))
	}
}

// apply bounds a route by a proof, with the bounds that are known now.
func (s *solver) apply(r *route, p *proof) {
	if p.fixed == nil {
		return
	}
	for _, used := range p.sets {
		s.refresh(used.of, s.depth, true)
	}
	terms := s.terms[:0]
	terms = append(terms, p.fixed...)
	for _, used := range p.routes {
		terms = fixpoint.Add(terms, used.of.delay, used.weight)
	}
	for _, used := range p.sets {
		terms = fixpoint.Add(terms, used.of.burst, used.weight)
	}
	s.lower(&r.delay, terms)
}
