package engine

import "nclint/schema"

// A Subject is a Target in words.
type Subject struct {
	Kind            schema.EntryKind
	Name            string
	Quantity, Limit string
	IsTime          bool
	Destination     string
	AfterFailure    bool
}

// burst is the Quantity of a policer, whose node is the Destination.
const burst = "burst"

// Words gives the quantity in full, as in "delay to arm".
func (s Subject) Words() string {
	words := s.Quantity
	if s.Quantity == burst {
		words += " at " + s.Destination
	} else if s.Destination != "" {
		words += " to " + s.Destination
	}
	if s.AfterFailure {
		words += " after a failure"
	}
	return words
}

// SubjectOf names a target.
func SubjectOf(spec *schema.Network, t Target) Subject {
	s := Subject{Kind: schema.FlowEntry, Quantity: "backlog", Limit: "budget", AfterFailure: t.Failed()}
	k := t.Index
	switch t.Intact().Kind {
	case FlowDelay:
		s.Name = spec.Flows[k].Name
		s.Quantity = "delay"
		s.IsTime = true
	case DestinationDelay:
		s.Name = spec.Flows[spec.Deadlines[k].Flow].Name
		s.Quantity = "delay"
		s.IsTime = true
		s.Destination = spec.Deadlines[k].Destination
	case FlowArrival:
		s.Name = spec.Flows[k].Name
		s.Quantity = "arrival"
		s.IsTime = true
	case FlowJitter:
		s.Name = spec.Flows[k].Name
		s.Quantity = "jitter"
		s.IsTime = true
	case FlowBacklog:
		s.Name = spec.Flows[k].Name
	case PolicerBurst:
		s.Name = spec.Flows[FlowOf(spec, t)].Name
		s.Quantity = burst
		s.Limit = "policed burst"
		s.Destination = spec.Nodes[NodeOf(spec, t)].Name
	case ServerBacklog:
		s.Kind = schema.ServerEntry
		s.Name = backlogName(spec, t)
		s.Limit = "buffer"
	case QueueBacklog:
		s.Name = backlogName(spec, t)
		s.Kind = schema.QueueEntry
		s.Limit = "buffer"
	case NodeBacklog:
		s.Kind = schema.NodeEntry
		s.Name = spec.Nodes[k].Name
		s.Limit = "memory"
	default:
		s.Kind = schema.GroupEntry
		s.Name = spec.Groups[k].Name
	}
	return s
}

// OfFlow says that a target is a quantity of one flow.
func (t Target) OfFlow() bool {
	kind := t.Intact().Kind
	return kind == FlowDelay || kind == FlowJitter || kind == FlowBacklog || kind == DestinationDelay || kind == FlowArrival || kind == PolicerBurst
}

// FlowOf is the flow of a target that is of one.
func FlowOf(spec *schema.Network, t Target) int {
	if t.Intact().Kind == DestinationDelay {
		return spec.Deadlines[t.Index].Flow
	}
	if t.Intact().Kind == PolicerBurst {
		return t.Index / len(spec.Nodes)
	}
	return t.Index
}

// ServerOf is the server of a target that is not of a flow or a node.
func ServerOf(spec *schema.Network, t Target) int {
	switch t.Kind {
	case QueueBacklog:
		return spec.Queues[t.Index].Server
	case GroupBacklog:
		return spec.Groups[t.Index].At
	default:
		return t.Index
	}
}
