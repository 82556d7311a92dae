package explain

import (
	"context"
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
	network *schema.Network
	*checker.Headroom
	// fault says what gives way at the limit of stability, where its server alone does not tell.
	fault string
}

// NewHeadroom finds the limits, and what gives way just past that of stability.
// The network has been solved under the options.
func NewHeadroom(ctx context.Context, network *schema.Network, solved *checker.Solved, options checker.Options) (Headroom, error) {
	// A Limit is within 0.2% of the true one, and is 0 if rates as low as these fail.
	const justPast, lowest = 1.0021, 1e-7
	found, err := solved.Headroom()
	if err != nil {
		return Headroom{}, err
	}
	h, limit := Headroom{network: network, Headroom: found}, found.Stability
	j := limit.Target.Index
	if math.IsInf(limit.Factor, 1) || limit.Cycle != nil || !h.hasQueues(j) && limit.Factor > 0 {
		return h, nil
	}
	past, err := checker.AnalyzeAt(ctx, network, max(limit.Factor*justPast, lowest), options)
	if err != nil {
		return Headroom{}, err
	}
	if load := past.Servers[j].Load; load.Overloaded || load.Critical {
		h.fault = network.Servers[j].Name + " is full"
	} else if k := slices.IndexFunc(past.Causes, func(cause checker.Cause) bool { return cause.Server == j }); k >= 0 {
		h.fault = past.Causes[k].Reason
	}
	return h, nil
}

func (h Headroom) hasQueues(j int) bool {
	return slices.ContainsFunc(h.network.Queues, func(q schema.Queue) bool { return q.Server == j })
}

// Text gives one sentence for stability, and one for the budgets. With a schedule, it
// says what grows, and gives two more for the flows outside it.
func (h Headroom) Text(style terminal.Style) string {
	const all, others = "all rates", "their rates"
	if h.network.Precision == nil || !slices.ContainsFunc(h.network.Flows, func(flow schema.Flow) bool { return flow.Offset != nil }) {
		return h.limits(style, all)
	}
	const kept = "The schedule is kept: flows with an offset grow by sending larger frames"
	if h.Unscheduled == nil {
		return kept + ".\n" + h.limits(style, "all frames")
	}
	alone := Headroom{network: h.network, Headroom: h.Unscheduled}
	return kept + ", and the others by sending more often.\n" + h.limits(style, all) +
		"If only the flows without an offset grow:\n" + alone.limits(style, others)
}

func (h Headroom) limits(style terminal.Style, growing string) string {
	budgets := "the spec has no budget or buffer that growing rates could break."
	if limit := h.Budgets; !math.IsInf(limit.Factor, 1) {
		q := limit.Target.Subject(h.network)
		budgets = describeLimit(growing, limit.Factor, fmt.Sprintf("%s's %s may exceed its %s", q.Name, q.Words(), q.Limit))
	}
	return fmt.Sprintf("%s %s\n%s   %s\n", style.Bold("Stability:"), printable.Text(h.stability(growing)), style.Bold("Budgets:"), printable.Text(budgets))
}

func (h Headroom) stability(growing string) string {
	limit := h.Stability
	switch j := limit.Target.Index; {
	case math.IsInf(limit.Factor, 1):
		return "no flow has a rate, so no growth can make the network unstable."
	case limit.Cycle != nil:
		return describeLimit(growing, limit.Factor, describeCycle(h.network, limit.Cycle)+" is not proved stable")
	case h.fault != "" && limit.Factor == 0:
		return "however low the rates are, " + h.fault + "."
	case h.fault != "":
		return describeLimit(growing, limit.Factor, h.fault)
	case h.hasQueues(j):
		return describeLimit(growing, limit.Factor, h.network.Servers[j].Name+" or one of its queues is full")
	default:
		return describeLimit(growing, limit.Factor, h.network.Servers[j].Name+" is full")
	}
}

func describeLimit(growing string, factor float64, what string) string {
	if factor == 0 {
		return what + ", however low the rates are."
	}
	scale := math.Pow(10, 3-math.Floor(math.Log10(factor)))
	rounded := strconv.FormatFloat(math.Floor(factor*scale)/scale, 'g', 4, 64)
	switch {
	case factor < 1:
		return fmt.Sprintf("%s must shrink to a factor of %s; above that, %s.", growing, rounded, what)
	case factor == 1:
		return fmt.Sprintf("there is no room to grow; with any more, %s.", what)
	default:
		return fmt.Sprintf("%s can grow by a factor of %s; past that, %s.", growing, rounded, what)
	}
}

// A HeadroomDocument is a Headroom in the form of --format json.
type HeadroomDocument struct {
	Version int `json:"version"`
	jsonLimits
	Unscheduled *jsonLimits `json:"unscheduled,omitempty"`
}

type jsonLimits struct {
	Stability jsonLimit `json:"stability"`
	Budgets   jsonLimit `json:"budgets"`
}

type jsonLimit struct {
	Factor       *float64         `json:"factor"`
	Kind         schema.EntryKind `json:"kind,omitempty"`
	Name         string           `json:"name,omitempty"`
	Quantity     Quantity         `json:"quantity,omitempty"`
	To           string           `json:"destination,omitempty"`
	AfterFailure bool             `json:"after_failure,omitempty"`
	Cycle        []string         `json:"cycle,omitempty"`
}

// JSON arranges the answer for encoding/json.
func (h Headroom) JSON() HeadroomDocument {
	convert := func(limit checker.Limit) jsonLimit {
		if math.IsInf(limit.Factor, 1) {
			return jsonLimit{}
		}
		q := questionOf(h.network, limit.Target)
		return jsonLimit{bounds.Finite(&limit.Factor), q.Kind, q.Name, q.Quantity, q.To, q.AfterFailure, serverNames(h.network, limit.Cycle)}
	}
	document := HeadroomDocument{Version: 1, jsonLimits: jsonLimits{convert(h.Stability), convert(h.Budgets)}}
	if others := h.Unscheduled; others != nil {
		document.Unscheduled = &jsonLimits{convert(others.Stability), convert(others.Budgets)}
	}
	return document
}
