package blame

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// A Share is the part of a bound that one value in the spec accounts for.
type Share struct {
	Kind ShareKind
	// Name and Index are those of its flow or server.
	Name   string
	Index  int
	Value  float64
	Stated *schema.Quantity
	Frames int
}

// A ShareKind is a kind of value that bounds grow with.
type ShareKind string

// The kinds of Share. Any other is a setting of a port or a node, and has the name of its field.
const (
	BurstShare       ShareKind = "burst"
	LatencyShare     ShareKind = "latency"
	PacketShare      ShareKind = "packet"
	PropagationShare ShareKind = "propagation"
	BackgroundShare  ShareKind = "background"
	GatesShare       ShareKind = "gates"
	QuantumShare     ShareKind = "quantum"
	SlotShare        ShareKind = "cqf"
	PaceShare        ShareKind = "paced"
	OpportunityShare ShareKind = "opportunity"
	OffsetShare      ShareKind = "offset"
)

// fullEffort traces a bound until little but rounding is left.
var fullEffort = fixpoint.Effort{Tolerance: 1e-13, Work: 20_000_000}

// roundingNoise is the relative gap between a bound and the sum of its shares
// that is not shared out, so that round shares stay round.
const roundingNoise = 1e-14

// allShares splits a finite bound. What rounding leaves over is shared out, and
// so is what least sizes and least latencies take off.
func allShares(e *solved.Network, r engine.Result) []Share {
	terms := slices.DeleteFunc(r.Trace(fullEffort), isConstant)
	scale := r.Value / fixpoint.Dot(terms, e.Net.Values)
	if math.Abs(scale-1) < roundingNoise {
		scale = 1
	}
	slices.SortFunc(terms, largestFirst(e.Net.Values))
	return sharesOf(e, terms, scale)
}

// topShares are the largest few shares of a finite bound, each a little too low.
func topShares(e *solved.Network, r engine.Result, most int, effort fixpoint.Effort) []Share {
	var top []fixpoint.Term
	order := largestFirst(e.Net.Values)
	terms := r.Trace(effort)
	// What no value accounts for is shared out, as in allShares. What effort left untraced is not.
	accounted := r.Value
	if k := slices.IndexFunc(terms, isConstant); k >= 0 {
		accounted -= terms[k].Weight
		terms = slices.Delete(terms, k, k+1)
	}
	for _, term := range terms {
		if len(top) < most || order(term, top[most-1]) < 0 {
			k, _ := slices.BinarySearchFunc(top, term, order)
			top = slices.Insert(top[:min(len(top), most-1)], k, term)
		}
	}
	return sharesOf(e, top, r.Value/max(fixpoint.Dot(terms, e.Net.Values), accounted))
}

func isConstant(term fixpoint.Term) bool { return term.Node == model.One }

func largestFirst(values []float64) func(a, b fixpoint.Term) int {
	return func(a, b fixpoint.Term) int {
		return cmp.Or(cmp.Compare(b.Weight*values[b.Node], a.Weight*values[a.Node]), cmp.Compare(a.Node, b.Node))
	}
}

func sharesOf(e *solved.Network, terms []fixpoint.Term, scale float64) []Share {
	shares := make([]Share, len(terms))
	for k, term := range terms {
		param := e.Net.Params[term.Node]
		shares[k] = describeParam(e, param)
		if isWholeBurst(e, term, terms) {
			shares[k].Kind = BurstShare
			shares[k].Frames = e.Net.Flows[param.Index].Frames
		}
		shares[k].Index = int(param.Index)
		shares[k].Value = term.Weight * e.Net.Values[term.Node] * scale
	}
	return shares
}

// isWholeBurst says that a term counts all frames of a period one by one, as a node's backlog may.
func isWholeBurst(e *solved.Network, term fixpoint.Term, all []fixpoint.Term) bool {
	param := e.Net.Params[term.Node]
	if param.Kind != model.Packet {
		return false
	}
	frames := e.Net.Flows[param.Index].Frames
	isOtherKind := func(other fixpoint.Term) bool { return e.Net.Params[other.Node].Kind != model.Packet }
	return frames > 1 && term.Weight >= float64(frames) && !slices.ContainsFunc(all, isOtherKind)
}

func describeParam(e *solved.Network, param model.Param) Share {
	spec := e.Spec
	i := param.Index
	switch param.Kind {
	case model.Latency:
		return Share{Kind: LatencyShare, Name: spec.Servers[i].Name, Stated: spec.Servers[i].Service[param.Piece].Latency}
	case model.Propagation:
		return Share{Kind: PropagationShare, Name: spec.Servers[i].Name, Stated: spec.Servers[i].Propagation}
	case model.Setting:
		setting := e.Settings[i]
		return Share{Kind: ShareKind(setting.Kind), Name: setting.Owner, Stated: setting.Stated}
	case model.Packet:
		return Share{Kind: PacketShare, Name: spec.Flows[i].Name, Stated: spec.Flows[i].MaxPacket}
	}
	flow := &spec.Flows[i]
	if flow.Period != nil {
		return Share{Kind: BurstShare, Name: flow.Name, Stated: flow.MaxPacket, Frames: framesAtOnce(&e.Net.Flows[i], param.Piece)}
	}
	return Share{Kind: BurstShare, Name: flow.Name, Stated: compile.StatedBurst(flow, int(param.Piece))}
}

// framesAtOnce is how many frames a piece of a periodic flow's curve has for its burst, jitter aside.
func framesAtOnce(flow *model.Flow, piece int32) int {
	if flow.Pace == 0 || flow.Packet == 0 {
		return flow.Frames
	}
	bucket := flow.Arrival[piece]
	return max(int(math.Round((bucket.Burst-bucket.Rate*flow.Jitter)/flow.Packet)), 1)
}
