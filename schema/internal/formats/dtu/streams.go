package dtu

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

type stream struct {
	name, source, size *document.Node
	priority           int
	// period is nil for traffic without a limit.
	period  *document.Node
	targets []*target
	// redundancy, if set, is how many more paths than one lead to each target.
	redundancy *document.Node
}

type target struct {
	name, deadline *document.Node
	paths          []*document.Node
}

func (s *stream) paths() []*document.Node {
	var paths []*document.Node
	for _, target := range s.targets {
		paths = append(paths, target.paths...)
	}
	return paths
}

func (n *network) addStream(s *stream, seen foreign.Seen) {
	n.First(seen, "stream", s.name)
	n.known(s.source)
	ends := foreign.Seen{}
	for _, target := range s.targets {
		if n.known(target.name) && n.First(ends, "destination", target.name) && s.source.Valid() && target.name.Text == s.source.Text {
			n.Report.Add(target.name.Span, fmt.Sprintf("the stream goes from %s to itself", wording.Quote(s.source.Text)), "name another device")
		}
	}
	n.streams = append(n.streams, s)
}

func (n *network) flows() foreign.Mapping {
	flows := foreign.NewMapping(n.streams[0].name.Span)
	unlimited := map[foreign.Hop][]*stream{}
	for _, s := range n.streams {
		computed := s.paths() == nil && n.route(s)
		for _, path := range s.paths() {
			n.checkDirections(path)
		}
		n.checkRedundancy(s)
		switch {
		case n.Report.Failed():
		case s.period == nil:
			n.addUnlimited(s, unlimited)
		case len(s.paths()) > len(s.targets) && len(s.targets) > 1:
			n.Assume(s.name.Span, fmt.Sprintf("redundant multicast stream %s sends its own copies to each destination", s.name.Text))
			for _, one := range s.targets {
				flows.Declare(foreign.Word(s.name.Span, s.name.Text+"/"+one.name.Text), s.flow([]*target{one}, false))
			}
		default:
			flows.Declare(s.name, s.flow(s.targets, computed))
		}
	}
	for hop, streams := range unlimited {
		n.links.Port(hop).Set("background", background(streams))
	}
	document.ReportDuplicates(flows.Fields, n.Report)
	return flows
}

func (n *network) checkRedundancy(s *stream) {
	more, _ := s.redundancy.Int()
	if slices.ContainsFunc(s.targets, func(t *target) bool { return len(t.paths) <= more }) && more > 0 {
		n.LeaveOut(s.redundancy.Span, fmt.Sprintf("stream %s has redundancy %d, but no routes for all %d copies", wording.Quote(s.name.Text), more, more+1),
			"give the routes file, or list the paths under replicas")
	}
}

func (n *network) addUnlimited(s *stream, unlimited map[foreign.Hop][]*stream) {
	n.Assume(s.name.Span, fmt.Sprintf("stream %s, which has no period, is background traffic without a limit", s.name.Text))
	for _, target := range s.targets {
		if target.deadline != nil {
			n.LeaveOut(target.deadline.Span, fmt.Sprintf("the deadline of stream %s is not checked, as it has no period", wording.Quote(s.name.Text)), "give it a period")
		}
	}
	for _, path := range s.paths() {
		for _, hop := range foreign.HopsOf(path) {
			unlimited[hop] = append(unlimited[hop], s)
		}
	}
}

// background covers all of a port's unlimited streams.
func background(streams []*stream) *document.Node {
	largest := slices.MaxFunc(streams, func(a, b *stream) int { return cmp.Compare(foreign.Value(a.size), foreign.Value(b.size)) })
	highest := slices.MaxFunc(streams, func(a, b *stream) int { return cmp.Compare(a.priority, b.priority) })
	return foreign.NewMapping(largest.name.Span).Set("max_packet", largest.size).Set("priority", foreign.Integer(highest.name.Span, highest.priority)).Node
}

// flow is the stream to some targets. A computed route is left to the spec to find.
func (s *stream) flow(targets []*target, computed bool) foreign.Mapping {
	flow := foreign.NewMapping(s.name.Span)
	ends := foreign.List(s.name.Span)
	var paths []*document.Node
	for _, target := range targets {
		ends.Items, paths = append(ends.Items, target.name), append(paths, target.paths...)
	}
	switch {
	case computed && len(targets) == 1:
		flow.Set("from", s.source).Set("to", targets[0].name)
	case computed:
		flow.Set("from", s.source).Set("to", ends)
	case len(paths) > len(targets):
		flow.Set("replicas", foreign.List(paths[0].Span, paths...))
	default:
		flow.SetPaths(paths)
	}
	flow.Set("period", s.period).Set("max_packet", s.size).Set("priority", foreign.Integer(s.name.Span, s.priority))
	first := targets[0].deadline
	differs := func(t *target) bool {
		return (t.deadline == nil) != (first == nil) || foreign.Value(t.deadline) != foreign.Value(first)
	}
	if !slices.ContainsFunc(targets, differs) {
		return flow.SetDelayBudget(first)
	}
	deadlines := foreign.NewMapping(s.name.Span)
	for _, target := range targets {
		deadlines.Set(target.name.Text, target.deadline)
	}
	return flow.Set("budget", foreign.NewMapping(s.name.Span).Set("delay_to", deadlines.Node).Node)
}
