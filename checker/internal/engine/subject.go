package engine

import (
	"nclint/internal/wording"
	"nclint/schema"
)

// A Subject is a Target in words.
type Subject struct {
	Kind            schema.EntryKind
	Name            string
	Quantity, Limit string
	IsTime          bool
	Destination     string
	AfterFailure    bool
}

// Words gives the quantity in full, as in "delay to arm".
func (s Subject) Words() string {
	words := s.Quantity
	if s.Destination != "" {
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
	switch k := t.Index; t.Intact().Kind {
	case FlowDelay:
		s.Name, s.Quantity, s.IsTime = spec.Flows[k].Name, "delay", true
	case DestinationDelay:
		s.Name, s.Quantity, s.IsTime, s.Destination = spec.Flows[spec.Deadlines[k].Flow].Name, "delay", true, spec.Deadlines[k].Destination
	case FlowJitter:
		s.Name, s.Quantity, s.IsTime = spec.Flows[k].Name, "jitter", true
	case FlowBacklog:
		s.Name = spec.Flows[k].Name
	case ServerBacklog:
		s.Kind, s.Name, s.Limit = schema.ServerEntry, spec.Servers[k].Name, "buffer"
	case QueueBacklog:
		s.Kind, s.Name, s.Limit = schema.QueueEntry, wording.QueueName(spec.Servers[spec.Queues[k].Server].Name, spec.Queues[k].Priority), "buffer"
	case NodeBacklog:
		s.Kind, s.Name, s.Limit = schema.NodeEntry, spec.Nodes[k].Name, "memory"
	default:
		s.Kind, s.Name = schema.GroupEntry, spec.Groups[k].Name
	}
	return s
}

// OfFlow says that a target is a quantity of one flow.
func (t Target) OfFlow() bool {
	return t.Failed() || t.Kind == FlowDelay || t.Kind == FlowJitter || t.Kind == FlowBacklog || t.Kind == DestinationDelay
}

// FlowOf is the flow of a target that is of one.
func FlowOf(spec *schema.Network, t Target) int {
	if t.Intact().Kind == DestinationDelay {
		return spec.Deadlines[t.Index].Flow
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
