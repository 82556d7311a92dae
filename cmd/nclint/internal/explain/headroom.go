package explain

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/schema"
)

// Headroom is the answer about a whole network.
type Headroom struct {
	Network *schema.Network
	*checker.Headroom
}

// Text gives one sentence for stability, and one for the budgets.
func (h Headroom) Text(style terminal.Style) string {
	stability := "no flow has a rate, so no growth can make the network unstable."
	if limit := h.Stability; !math.IsInf(limit.Factor, 1) {
		what := h.Network.Servers[limit.Target.Index].Name + " is full"
		if slices.ContainsFunc(h.Network.Queues, func(q schema.Queue) bool { return q.Server == limit.Target.Index }) {
			what = "a queue of " + what
		}
		if limit.Cycle != nil {
			what = describeCycle(h.Network, limit.Cycle) + " is not proved stable"
		}
		stability = describeLimit(limit.Factor, what)
	}
	budgets := "the spec has no budget or buffer that growing rates could break."
	if limit := h.Budgets; !math.IsInf(limit.Factor, 1) {
		q := limit.Target.Subject(h.Network)
		budgets = describeLimit(limit.Factor, fmt.Sprintf("%s's %s may pass its %s", q.Name, q.Quantity, q.Limit))
	}
	return fmt.Sprintf("%s %s\n%s   %s\n", style.Bold("Stability:"), printable.Text(stability), style.Bold("Budgets:"), printable.Text(budgets))
}

func describeLimit(factor float64, what string) string {
	if factor == 0 {
		return what + ", however low the rates are."
	}
	scale := math.Pow(10, 3-math.Floor(math.Log10(factor)))
	rounded := strconv.FormatFloat(math.Floor(factor*scale)/scale, 'g', 4, 64)
	if factor < 1 {
		return fmt.Sprintf("all rates must shrink to a factor of %s; above that, %s.", rounded, what)
	}
	return fmt.Sprintf("all rates can grow by a factor of %s; past that, %s.", rounded, what)
}

// A HeadroomDocument is a Headroom in the form of --format json.
type HeadroomDocument struct {
	Version   int       `json:"version"`
	Stability jsonLimit `json:"stability"`
	Budgets   jsonLimit `json:"budgets"`
}

type jsonLimit struct {
	Factor   *float64         `json:"factor"`
	Kind     schema.EntryKind `json:"kind,omitempty"`
	Name     string           `json:"name,omitempty"`
	Quantity Quantity         `json:"quantity,omitempty"`
	Cycle    []string         `json:"cycle,omitempty"`
}

// JSON arranges the answer for encoding/json.
func (h Headroom) JSON() HeadroomDocument {
	convert := func(limit checker.Limit) jsonLimit {
		if math.IsInf(limit.Factor, 1) {
			return jsonLimit{}
		}
		q := questionOf(h.Network, limit.Target)
		return jsonLimit{bounds.Finite(&limit.Factor), q.Kind, q.Name, q.Quantity, serverNames(h.Network, limit.Cycle)}
	}
	return HeadroomDocument{1, convert(h.Stability), convert(h.Budgets)}
}
