package diff

import (
	"fmt"

	"nclint/checker"
	"nclint/schema"
)

// A subject is one bounded quantity, by names that hold across two specs.
type subject struct{ checker.Subject }

// The quantities of a flow that are counts: its budget.failures, and the links whose failure loses it.
const failures, fatalLinks = "failures", "fatal links"

func countOf(network *schema.Network, flow int, quantity string) subject {
	return subject{checker.Subject{Kind: schema.FlowEntry, Name: network.Flows[flow].Name, Quantity: quantity, Limit: "budget"}}
}

// describe names a subject, with its names put through quote.
func (s subject) describe(quote func(string) string) []string {
	if s.Destination != "" {
		s.Destination = quote(s.Destination)
	}
	return []string{fmt.Sprint(s.Kind, " ", quote(s.Name)), s.Words()}
}
