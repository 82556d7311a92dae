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
}

// SubjectOf names a target.
func SubjectOf(spec *schema.Network, t Target) Subject {
	switch k := t.Index; t.Kind {
	case FlowDelay:
		return Subject{schema.FlowEntry, spec.Flows[k].Name, "delay", "budget", true}
	case FlowJitter:
		return Subject{schema.FlowEntry, spec.Flows[k].Name, "jitter", "budget", true}
	case FlowBacklog:
		return Subject{schema.FlowEntry, spec.Flows[k].Name, "backlog", "budget", false}
	case ServerBacklog:
		return Subject{schema.ServerEntry, spec.Servers[k].Name, "backlog", "buffer", false}
	case QueueBacklog:
		return Subject{schema.QueueEntry, wording.QueueName(spec.Servers[spec.Queues[k].Server].Name, spec.Queues[k].Priority), "backlog", "buffer", false}
	default:
		return Subject{schema.GroupEntry, spec.Groups[k].Name, "backlog", "budget", false}
	}
}

// OfFlow says that a target's Index is that of a flow.
func (t Target) OfFlow() bool {
	return t.Kind == FlowDelay || t.Kind == FlowJitter || t.Kind == FlowBacklog
}

// ServerOf is the server of a target that is not of a flow.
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
