package tsnkit

import (
	"fmt"
	"slices"

	"nclint/schema/internal/foreign"
)

func (m *importer) readRoutes() {
	for _, row := range m.rows(routePart) {
		switch s, l := m.streamOf(row), m.linkOf(row); {
		case s == nil || l == nil || s.into[l.to] == l:
		case s.into[l.to] != nil || l.to == s.talker:
			m.Report.Add(row.Span, fmt.Sprintf("the route of stream %d reaches node %d a second time", s.id, l.to.number), mixedUp)
		default:
			s.into[l.to], s.route = l, append(s.route, step{l, row.Span})
		}
	}
}

// traceRoutes makes a path to each listener of the links, which are in any order.
func (m *importer) traceRoutes() {
	for _, s := range m.streams {
		s.talker.talks = true
		taken := map[*link]bool{}
		for _, listener := range s.listeners {
			links, ok := s.linksTo(listener)
			if !ok {
				m.Report.Add(s.span, fmt.Sprintf("%s has no route for stream %d from node %d to node %d", m.files[routePart].Name, s.id, s.talker.number, listener.number), mixedUp)
				continue
			}
			path := foreign.List(s.span, foreign.Word(s.span, s.talker.name()))
			for i, l := range links {
				taken[l], path.Items = true, append(path.Items, foreign.Word(s.span, l.to.name()))
				if i > 0 {
					l.from.processing = append(l.from.processing, links[i-1].processing, l.processing)
				}
			}
			s.paths = append(s.paths, path)
		}
		for _, step := range s.route {
			if !taken[step.link] && len(s.paths) == len(s.listeners) {
				m.Report.Add(step.row, fmt.Sprintf("link %s is not on the way of stream %d to any dst", step.link, s.id), mixedUp)
			}
			if step.firstUse == nil {
				step.firstUse = &step.row
			}
		}
	}
}

func (s *stream) linksTo(listener *node) (links []*link, ok bool) {
	for at := listener; at != s.talker; at = s.into[at].from {
		if s.into[at] == nil || len(links) == len(s.route) {
			return nil, false
		}
		links = append(links, s.into[at])
	}
	slices.Reverse(links)
	return links, true
}
