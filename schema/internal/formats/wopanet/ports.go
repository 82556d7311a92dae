package wopanet

import (
	"cmp"
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
)

// instantRate serves a port that has a propagation delay and no queue, since a
// spec has no server without a rate.
const instantRate = "1e6Tbps"

// A port is one queue. It feeds several links if they name the same socket.
type port struct {
	socket string
	ways   []*direction
	// server is its name in a spec of servers, and is empty if it delays nothing.
	server string
	// queues is set if it has a service.
	queues bool
	// faulty is set if its lack of a service has been reported as a mistake.
	faulty bool
}

// ports gives the ports that carry traffic, in the order of their links.
func (m *importer) ports() []*port {
	type place struct {
		node   *element
		socket string
	}
	var ports []*port
	found := map[place]*port{}
	for _, l := range m.links {
		for _, way := range l.ways {
			if !way.used {
				continue
			}
			at := place{way.from, m.socketOf(way)}
			if at.socket == "" || found[at] == nil {
				found[at] = &port{socket: at.socket}
				ports = append(ports, found[at])
			}
			way.port = found[at]
			way.port.ways = append(way.port.ways, way)
		}
	}
	return ports
}

// socketOf is empty for a direction that has a port to itself. The defaults are Saihu's.
func (m *importer) socketOf(way *direction) string {
	switch {
	case way.socket != nil:
		return way.socket.Text
	case !m.saihu:
		return ""
	case way.reversed:
		return "i0"
	default:
		return "o0"
	}
}

// levels lists what sets a direction, nearest first.
func (m *importer) levels(way *direction) []*element {
	return []*element{way.link.element, way.from, m.network}
}

func (m *importer) capacity(way *direction) *document.Node {
	return inherited("transmission-capacity", m.levels(way)...)
}

// propagation counts even without the technology PD, which only tells xTFA to add it.
func (m *importer) propagation(way *direction) *document.Node {
	return inherited("prop-delay", m.levels(way)...)
}

func (m *importer) latency(levels ...*element) *document.Node {
	return m.Sum("service-latency plus tech-latency", inherited("service-latency", levels...), inherited("tech-latency", levels...), levels[0].Tag)
}

// cutThrough is set by the nearest level that speaks of it.
func cutThrough(levels ...*element) *document.Node {
	return foreign.CutThrough(inherited("switching-technique", levels...))
}

// scheduler is set by the nearest level that speaks of it.
func (m *importer) scheduler(levels ...*element) string {
	for _, level := range levels {
		if stated := m.schedulers[level]; stated != "" {
			return stated
		}
	}
	return foreign.Arbitrary
}

// schedulerOf is empty for an element that does not speak of it. Where the
// element is unknown or at odds with itself, nothing is assumed.
func schedulerOf(e *element) string {
	// Saihu's converter copies this key, which can take FIFO away but not grant it.
	if own := e.Get("multiplexing"); own != nil && !strings.EqualFold(strings.TrimSpace(own.Text), "FIFO") {
		return foreign.Arbitrary
	}
	policy, technology := e.Get("service-policy"), e.Get("technology")
	if policy == nil && technology == nil {
		return ""
	}
	var stated []string
	if policy != nil {
		stated = append(stated, schedulers[strings.ToUpper(strings.TrimSpace(policy.Text))])
	}
	if technology != nil {
		for _, part := range technologiesIn(technology.Text) {
			if order, isOrder := schedulers[strings.ToUpper(part)]; !isAmong(part, technologies) {
				return foreign.Arbitrary
			} else if isOrder {
				stated = append(stated, order)
			}
		}
	}
	return foreign.Agreed(stated)
}

// A service is what a direction is given. The rate is nil if it has none.
type service struct {
	rate, latency, capacity, propagation, cutThrough *document.Node
	scheduler                                        string
}

func (m *importer) serviceOf(way *direction) service {
	levels, capacity := m.levels(way), m.capacity(way)
	rate := foreign.Capped(cmp.Or(inherited("service-rate", levels...), capacity), capacity, way.link.Tag)
	return service{rate, m.latency(levels...), capacity, m.propagation(way), cutThrough(levels...), m.scheduler(levels...)}
}

func (s service) equals(other service) bool {
	same := func(a, b *document.Node) bool { return foreign.Value(a) == foreign.Value(b) }
	return same(s.rate, other.rate) && same(s.latency, other.latency) && same(s.capacity, other.capacity) &&
		same(s.propagation, other.propagation) && s.scheduler == other.scheduler && (s.cutThrough == nil) == (other.cutThrough == nil)
}

func (m *importer) specServers(ports []*port) *document.Node {
	servers := foreign.NewMapping(m.root.Span)
	for _, p := range ports {
		way := p.ways[0]
		s := m.serviceOf(way)
		for _, other := range p.ways[1:] {
			if !s.equals(m.serviceOf(other)) {
				m.LeaveOut(other.link.Span, fmt.Sprintf("a second service for port %s of %s is not modelled", wording.Quote(p.socket), describe(way.from)),
					fmt.Sprintf("the bounds use that of the link on line %d; give each link its own fromPort and toPort", way.link.Tag.Line()))
			}
		}
		if p.queues = s.rate != nil; !p.queues {
			m.passOver(p, s)
			if foreign.Value(s.propagation) == 0 {
				continue
			}
			s.rate = foreign.Word(way.link.Tag, instantRate)
		}
		p.server = nameOf(way.from) + arrow + nameOf(way.to)
		if len(p.ways) > 1 {
			p.server = nameOf(way.from) + "-" + p.socket
		}
		servers.Declare(foreign.Word(way.link.Tag, p.server), foreign.NewMapping(way.link.Span).
			Set("rate", s.rate).Set("latency", s.latency).Set("link_rate", s.capacity).Set("propagation", s.propagation).
			Set("cut_through", s.cutThrough).Set("scheduler", foreign.Word(way.link.Tag, s.scheduler)))
	}
	document.ReportDuplicates(servers.Fields, m.Report)
	return servers.Node
}

// passOver handles a port without a rate. In Saihu's dialect that is how a
// station says that its flows are described as they enter the network.
func (m *importer) passOver(p *port, s service) {
	way := p.ways[0]
	const help = "give it to the link, to the node that sends on it, or to the <network>"
	switch lack := fmt.Sprintf("%s has no service-rate towards %s", describe(way.from), wording.Quote(nameOf(way.to))); {
	case !m.saihu:
		p.faulty = true
		m.Reject(way.link.Tag, describe(way.link.element)+" has no transmission-capacity", help)
	case foreign.Value(s.latency) > 0:
		p.faulty = true
		m.Reject(way.link.Tag, lack+", only a latency", help)
	case way.from.Name == "switch" || m.forwarders[way.from]:
		m.LeaveOut(way.link.Span, lack+", so its delay is not modelled", help)
	}
}
