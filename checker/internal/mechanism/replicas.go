package mechanism

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
)

// replicas are copies of each frame on several ways (802.1CB).
// Which of them counts hangs on how the others fare.
var replicas = Mechanism{
	Name:    "replicas",
	Fields:  []string{"Flow.Replicated"},
	Samples: []string{`flows: {$flow: {path: null, replicas: [$path, $detour]}}`},
	keeps: contract.Served | contract.Itemised | contract.OrdinaryNode | contract.OrdinaryLink |
		contract.NeverIdles | contract.Plain | contract.Eager,
	atFlow: func(flow *model.Flow) bool { return flow.Replicated },
}

// elimination drops all but the first copy of each frame, where replicas meet.
var elimination = Mechanism{
	Name: "a meeting of replicas",
	keeps: contract.Served | contract.Itemised | contract.OrdinaryLink |
		contract.ArrivesWhole | contract.InOrder | contract.JoinsAtOnce |
		contract.NeverIdles | contract.Plain | contract.Eager,
	atPort: func(p *port) bool { return len(p.server().Replicas) > 0 },
	renews: func(n *network, h int32) bool { return n.Meetings[h] != nil },
	entrance: func(n *network) contract.Entrance {
		return func(rows *contract.Rows) func(int32) traffic.Source {
			return func(h int32) traffic.Source { return n.eliminate(rows, h) }
		}
	},
}

// eliminate gives a flow's curve where its replicas meet. After Thomas, Mifdaoui
// and Le Boudec, 2022:
//
//	α(t) = min(Σ the copies' curves, declared curve(t + greatest − least))
//
// The greatest delay so far is the largest of the copies', since the quick one may be lost.
func (n *network) eliminate(rows *contract.Rows, h int32) traffic.Source {
	const mostPieces = 16
	flow := n.FlowOf(h)
	var delays []fixpoint.Node
	copies := curve.Lines{curve.Zero}
	for _, parent := range n.Meetings[h] {
		delays = append(delays, rows.System.Sum(rows.DelayTo(parent, nil)))
		source, _ := rows.Leaving(parent, flow, nil)
		// Any of the pieces is a bound, so their number need not multiply.
		if len(copies)*len(source.Pieces) > mostPieces {
			source.Pieces = curve.Lines{{Node: source.LongTerm, Slope: flow.Rate()}}
		}
		copies = addPieces(rows.System, copies, source.Pieces)
	}
	rows.Before[h] = rows.System.Max(delays)
	jitter := rows.System.Sum(rows.JitterBefore(h, nil))
	var source traffic.Source
	for p, bucket := range flow.Arrival {
		burst := rows.System.Sum(fixpoint.Of(flow.BurstParam(p)).Plus(jitter, bucket.Rate))
		source.Pieces = append(source.Pieces, curve.Line{Node: burst, Slope: bucket.Rate})
	}
	source.LongTerm = source.Pieces[flow.LongTerm].Node
	source.Pieces = append(source.Pieces, copies...)
	return source
}

// addPieces is the sum of two minimums of lines.
func addPieces(system *fixpoint.System, a, b curve.Lines) curve.Lines {
	var sum curve.Lines
	for _, x := range a {
		for _, y := range b {
			burst := system.Sum(fixpoint.Of(y.Node).PlusIfAny(x.Node, 1))
			sum = append(sum, curve.Line{Node: burst, Slope: x.Slope + y.Slope})
		}
	}
	return sum
}
