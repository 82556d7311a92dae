package diff

import (
	"fmt"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/schema"
)

// A subject is one bounded quantity, by names that hold across two specs.
type subject struct{ checker.Subject }

// describe names a subject, with its names put through quote.
func (s subject) describe(quote func(string) string) []string {
	if s.Destination != "" {
		s.Destination = quote(s.Destination)
	}
	return []string{fmt.Sprint(s.Kind, " ", quote(s.Name)), s.Words()}
}

// format writes a value, in the unit of its budget if it has one.
func (s subject) format(value float64, budget *schema.Quantity) string {
	if s.IsTime {
		return bounds.Seconds(value, budget)
	}
	return bounds.Bits(value, budget)
}
