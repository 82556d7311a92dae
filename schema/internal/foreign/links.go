package foreign

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Hop is one direction of a link, by the names of its ends.
type Hop struct{ From, To string }

// Back is the other direction.
func (h Hop) Back() Hop { return Hop{h.To, h.From} }

// String is the name of the port.
func (h Hop) String() string { return h.From + "->" + h.To }

// A Direction is what a file states of a Hop. Propagation may be nil.
type Direction struct {
	Hop
	Span              source.Span
	Rate, Propagation *document.Node
}

// Links pairs directions into the links and ports of a spec. The zero value is empty.
type Links struct {
	directions []*Direction
	byHop      map[Hop]*Direction
	ports      map[Hop]Mapping
}

// Add takes a direction that Find does not know.
func (l *Links) Add(direction Direction) {
	if l.byHop == nil {
		l.byHop, l.ports = map[Hop]*Direction{}, map[Hop]Mapping{}
	}
	l.directions = append(l.directions, &direction)
	l.byHop[direction.Hop] = &direction
}

// Find gives nil for a direction that was not added.
func (l *Links) Find(hop Hop) *Direction { return l.byHop[hop] }

// Port holds the settings of a direction that was added.
func (l *Links) Port(hop Hop) Mapping {
	if _, known := l.ports[hop]; !known {
		l.ports[hop] = NewMapping(l.byHop[hop].Span)
	}
	return l.ports[hop]
}

// AddTo sets a spec's links and ports. It is the last call.
func (l *Links) AddTo(spec Mapping) {
	links, ports := List(spec.Span), NewMapping(spec.Span)
	paired := map[Hop]bool{}
	for _, forth := range l.directions {
		if !paired[forth.Hop] {
			paired[forth.Back()] = true
			links.Items = append(links.Items, l.link(forth))
		}
		if port, stated := l.ports[forth.Hop]; stated {
			ports.Declare(Word(forth.Span, forth.String()), port)
		}
	}
	if spec.Set("links", links); len(ports.Fields) > 0 {
		spec.Set("ports", ports.Node)
	}
}

// link leaves to the ports what differs between the directions.
func (l *Links) link(forth *Direction) *document.Node {
	propagation := forth.Propagation
	if back := l.byHop[forth.Back()]; back != nil {
		if Value(back.Rate) != Value(forth.Rate) {
			l.Port(back.Hop).Set("rate", back.Rate)
		}
		// The link has the lesser, since a port's zero would not be written.
		if Value(back.Propagation) > Value(propagation) {
			l.Port(back.Hop).Set("propagation", back.Propagation)
		} else if Value(back.Propagation) < Value(propagation) {
			l.Port(forth.Hop).Set("propagation", propagation)
			propagation = back.Propagation
		}
	}
	between := List(forth.Span, Word(forth.Span, forth.From), Word(forth.Span, forth.To))
	return NewMapping(forth.Span).Set("between", between).Set("rate", forth.Rate).Set("propagation", propagation).Node
}

// HopsOf lists the hops of a path of nodes.
func HopsOf(path *document.Node) []Hop {
	var hops []Hop
	for i := 1; i < len(path.Items); i++ {
		hops = append(hops, Hop{path.Items[i-1].Text, path.Items[i].Text})
	}
	return hops
}
