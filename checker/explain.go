package checker

import (
	"cmp"
	"context"
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// An Explanation says why a bound is what it is.
type Explanation struct {
	Bound Bound
	// Path is the worst of a flow's paths, for a delay. Server is where the
	// bound holds, or where that path ends.
	Path, Server int
	// Shares add up to a finite Bound, largest first.
	Shares []Share
	// Cause is set instead where there is no finite bound.
	Cause *Cause
	// Budget is nil if the spec has none for the target. If it is Exceeded,
	// Fixes are changes that cure that.
	Budget   *schema.Quantity
	Exceeded bool
	Fixes    []Fix
}

// A Cause is what leaves a quantity without a bound: a critical or overloaded
// server or, if Cycle is set, a cycle that is not proved stable.
type Cause struct {
	Server int
	Cycle  []int
}

// A Share is the part of a bound that one value in the spec accounts for.
type Share struct {
	Kind ShareKind
	// Name is that of a flow for a burst or a packet, else that of a server.
	Name string
	// Value is in the unit of the bound.
	Value float64
	// Stated is the value in the spec. For a burst that is periodic, or stated
	// below one packet, that is max_packet.
	Stated *schema.Quantity

	index int
}

// A ShareKind is a kind of value that bounds grow with.
type ShareKind string

// The kinds of Share. A packet counts where it is stored before it is
// forwarded, and where it is in the way of a higher priority.
const (
	BurstShare       ShareKind = "burst"
	LatencyShare     ShareKind = "latency"
	PacketShare      ShareKind = "packet"
	PropagationShare ShareKind = "propagation"
)

// Explain gives an Explanation for each target. It looks for fixes only if
// there is just one. It fails only for an unknown method, or if ctx is done.
func Explain(ctx context.Context, network *schema.Network, targets []Target, options Options) ([]Explanation, error) {
	e, err := newEngine(ctx, network, variant{}, options)
	if err != nil {
		return nil, err
	}
	budgets := map[Target]*schema.Quantity{}
	for _, goal := range e.goals() {
		budgets[goal.Target] = goal.Budget
	}
	culprits := e.culprits()
	explanations := make([]Explanation, len(targets))
	e.inParallel(len(targets), func(k int, _ *[]fixpoint.Term) {
		explanations[k] = e.explain(Goal{targets[k], budgets[targets[k]]}, culprits)
	})
	if len(targets) == 1 && explanations[0].Exceeded {
		x := &explanations[0]
		findings := []Finding{{Goal: &Goal{targets[0], x.Budget}, Measure: x.Bound.Value}}
		e.advise(findings, explainAllowance)
		x.Fixes = findings[0].Fixes
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return explanations, nil
}

func (e *engine) explain(goal Goal, culprits []int) Explanation {
	r := e.bound(goal.Target)
	x := Explanation{Bound: r.Bound, Budget: goal.Budget, Exceeded: goal.Budget != nil && !keeps(r.Value, goal.Budget.Value)}
	x.Path, x.Server = e.locate(goal.Target, r.query)
	if !math.IsInf(r.Value, 1) {
		x.Shares = e.allShares(r)
	} else if j := e.culpritFor(goal.Target, culprits); j != model.None {
		x.Cause = &Cause{Server: j}
		if !e.saturated(j) {
			x.Cause.Cycle = e.componentOf(j)
		}
	}
	return x
}

// allShares splits a finite bound. What rounding leaves over is shared out.
func (e *engine) allShares(r result) []Share {
	terms := r.solver.expr(r.query).Trace(fixpoint.Effort{Tolerance: 1e-13, Work: 20_000_000})
	scale := r.Value / fixpoint.Dot(terms, e.net.Values)
	if math.Abs(scale-1) < 1e-14 {
		scale = 1 // Round shares stay round.
	}
	slices.SortFunc(terms, e.largestFirst)
	return e.shares(terms, scale)
}

// topShares are the largest few shares of a finite bound, each a little too low.
func (e *engine) topShares(r result, most int, effort fixpoint.Effort) []Share {
	var top []fixpoint.Term
	for _, term := range r.solver.expr(r.query).Trace(effort) {
		if len(top) < most || e.largestFirst(term, top[most-1]) < 0 {
			k, _ := slices.BinarySearchFunc(top, term, e.largestFirst)
			top = slices.Insert(top[:min(len(top), most-1)], k, term)
		}
	}
	return e.shares(top, 1)
}

func (e *engine) largestFirst(a, b fixpoint.Term) int {
	return cmp.Or(cmp.Compare(b.Weight*e.net.Values[b.Node], a.Weight*e.net.Values[a.Node]), cmp.Compare(a.Node, b.Node))
}

func (e *engine) shares(terms []fixpoint.Term, scale float64) []Share {
	shares := make([]Share, len(terms))
	for k, term := range terms {
		shares[k] = e.shareOf(e.net.Params[term.Node])
		shares[k].Value = term.Weight * e.net.Values[term.Node] * scale
	}
	return shares
}

func (e *engine) shareOf(param model.Param) Share {
	i := int(param.Index)
	switch param.Kind {
	case model.Latency:
		return Share{Kind: LatencyShare, Name: e.spec.Servers[i].Name, Stated: e.spec.Servers[i].Service[param.Piece].Latency, index: i}
	case model.Propagation:
		return Share{Kind: PropagationShare, Name: e.spec.Servers[i].Name, Stated: e.spec.Servers[i].Propagation, index: i}
	case model.Packet:
		return Share{Kind: PacketShare, Name: e.spec.Flows[i].Name, Stated: e.spec.Flows[i].MaxPacket, index: i}
	}
	flow := &e.spec.Flows[i]
	share := Share{Kind: BurstShare, Name: flow.Name, Stated: flow.MaxPacket, index: i}
	if flow.Period == nil {
		share.Stated = e.variant.burst(flow, int(param.Piece))
	}
	return share
}

func (e *engine) demands(server int) []Demand {
	var demands []Demand
	hops := slices.Sorted(slices.Values(e.net.Servers[server].Hops))
	for copies := range model.Runs(hops, func(h int32) int32 { return e.net.Hops[h].Flow }) {
		demands = append(demands, Demand{int(e.net.Hops[copies[0]].Flow), e.net.Rate(copies)})
	}
	slices.SortStableFunc(demands, func(a, b Demand) int { return cmp.Compare(b.Rate, a.Rate) })
	return demands
}
