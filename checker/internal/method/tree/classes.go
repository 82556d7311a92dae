package tree

import (
	"cmp"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
)

// A port that may idle while frames wait has no strict service curve, but each of
// its classes may have one. The trees then grow in a network with a server for
// each class. Its stall is an unknown, whose row has the bursts with which other
// classes leave the port. So one System solves the classes from the top, and
// needs a certificate if a flow makes a higher class depend on a lower one.

// A Split is a network with a server for each class, each with one of its curves.
type Split struct {
	net *contract.Network
	// ports is the server of the whole network that each is a part of.
	ports []int32
	// curves is by server, and so is the Class of an Ahead. One that has none has no Rate.
	curves  []contract.Strict
	inOrder []bool

	cut    func(from, to int32) bool
	forest func() *Forest
	rings  *Rings
}

// NewSplits gives up to three, which all hold: with the curves that lean least on
// other classes, with the fastest, and with families joined. Only the servers that
// are needed get curves. No forest keeps an arc between ports that cut names.
func NewSplits(net *contract.Network, needed []bool, cut func(from, to int32) bool) []*Split {
	var apart, joined layout
	families := findFamilies(net)
	for j := range int32(len(net.Servers)) {
		classes := []contract.Class{{Hops: net.Servers[j].Hops}}
		if needed[j] {
			classes = classesOf(net, j)
		}
		apart.add(j, classes, inPlace(len(classes)))
		together, moved := families.join(j, classes)
		joined.add(j, together, moved)
	}
	shape := net.Split(apart.parts)
	splits := []*Split{apart.split(net, shape, apart.surest, cut)}
	if !slices.EqualFunc(apart.surest, apart.fastest, func(a, b contract.Strict) bool { return a.Rate == b.Rate }) {
		splits = append(splits, apart.split(net, shape, apart.fastest, cut))
	}
	if len(joined.parts) < len(apart.parts) {
		splits = append(splits, joined.split(net, net.Split(joined.parts), joined.surest, cut))
	}
	return splits
}

// A layout lists the servers of a Split, and two choices of a curve for each.
type layout struct {
	parts           []model.Part
	inOrder         []bool
	surest, fastest []contract.Strict
}

// add is for the classes of one port. That which was at place k is now at moved[k].
func (l *layout) add(j int32, classes []contract.Class, moved []int) {
	servers := numbered(classes, len(l.parts))
	for k := range servers {
		servers[k] = servers[moved[k]]
	}
	for _, class := range classes {
		if len(class.Hops) == 0 {
			continue
		}
		var surest, fastest contract.Strict
		if !class.Lacking() {
			surest = class.Curves[0]
			fastest = slices.MaxFunc(class.Curves, func(a, b contract.Strict) int {
				return cmp.Compare(model.Coarse(a.Rate), model.Coarse(b.Rate))
			})
		}
		l.parts = append(l.parts, model.Part{Server: j, Hops: class.Hops})
		l.inOrder = append(l.inOrder, class.InOrder)
		l.surest = append(l.surest, renumbered(surest, servers))
		l.fastest = append(l.fastest, renumbered(fastest, servers))
	}
}

// classesOf makes one class of a port without queues, and of one that keeps up as a whole but not queue by queue.
func classesOf(net *contract.Network, j int32) []contract.Class {
	server := &net.Servers[j]
	classes := net.Ports[j].Classes()
	if classes != nil && (!net.KeepsUp(j) || !slices.ContainsFunc(classes, contract.Class.Lacking)) {
		return classes
	}
	whole := contract.Class{Hops: server.Hops}
	if net.KeepsUp(j) {
		whole.Curves = []contract.Strict{{Rate: server.Service[server.LongTerm].Rate, Stall: addStall(nil, net, j)}}
	}
	return []contract.Class{whole}
}

// numbered gives each class that has traffic its server, from first on, and the others none.
func numbered(classes []contract.Class, first int) []int {
	servers := slices.Repeat([]int{none}, len(classes))
	for k, class := range classes {
		if len(class.Hops) > 0 {
			servers[k] = first
			first++
		}
	}
	return servers
}

func renumbered(c contract.Strict, servers []int) contract.Strict {
	places := c.Ahead
	c.Ahead = nil
	for _, ahead := range places {
		// One without a server has given its hops to the first of its round, which is ahead too.
		if j := servers[ahead.Class]; j != none {
			c.Ahead = append(c.Ahead, contract.Ahead{Class: j, Weight: ahead.Weight})
		}
	}
	return c
}

func (l *layout) split(whole *contract.Network, shape *model.Network, curves []contract.Strict, cut func(from, to int32) bool) *Split {
	parts := l.parts
	net := &contract.Network{Network: *shape, Ports: make([]contract.Port, len(parts))}
	net.Servers = slices.Clone(net.Servers)
	s := &Split{net: net, curves: curves, inOrder: l.inOrder, ports: make([]int32, len(parts))}
	for j, part := range parts {
		server := &net.Servers[j]
		s.ports[j] = part.Server
		server.Service = []model.RateLatency{{Rate: curves[j].Rate}}
		server.Slack = slackOf(server, &whole.Servers[part.Server])
		net.Ports[j].Blocking = none
		if curves[j].Rate > 0 {
			net.Ports[j].Promises = contract.Served | contract.NeverIdles | contract.Unmerged
		}
	}
	s.cut = func(from, to int32) bool { return cut(s.ports[from], s.ports[to]) }
	s.forest = sync.OnceValue(func() *Forest { return NewForest(net, s.cut) })
	s.rings = FindRings(net)
	return s
}

// slackOf errs on the safe side where digits cancel, unless it is the port's, which is exact.
func slackOf(class, port *model.Server) float64 {
	// These are parts of the port's rate. doubt is more than adding up rates can lose.
	const nearlyFull, doubt = 0.01, 1e-11
	rate := port.Service[port.LongTerm].Rate
	slack := class.Service[0].Rate - class.Load
	switch {
	case class.Service[0].Rate == rate && len(class.Hops) == len(port.Hops):
		return port.Slack
	case slack < nearlyFull*rate:
		return slack - doubt*rate
	default:
		return slack
	}
}

// Whole says that the forest cuts no arc that a tree could keep, so that no other Plan can do better.
func (s *Split) Whole() bool {
	for a, arc := range s.net.Arcs {
		if s.forest().mayCut(int32(a)) && s.net.KeepsUp(arc.From) {
			return false
		}
	}
	return true
}

// ByServers is the Plan of SingleServers.
func (s *Split) ByServers() Plan { return s.rings.Sparing(SingleServers(s.net)) }

// ByForest is the Plan of NewForest.
func (s *Split) ByForest() Plan { return s.rings.Sparing(s.forest()) }

// ByTrunks is the Plan of Trunks, with branches where they can be. It leaves out a
// ring on which they must be cut short: they cost the most there, and gain the least.
func (s *Split) ByTrunks() Plan {
	plan, _ := NewTrunks(s.net).Branched()
	return s.rings.abandoning(plan, func(g ring) bool { return int(plan.longest(g)) < len(g.servers) })
}

// ByStretches is that of Rings, or nil if the forest has each ring in one piece.
func (s *Split) ByStretches() Plan {
	if !s.rings.Any() || !s.rings.SplitBy(s.forest()) {
		return nil
	}
	return s.rings.ByStretches(s.cut)
}
