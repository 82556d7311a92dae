package port

import (
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/traffic"
)

// eliminate gives a flow's curve where its replicas meet, and all but the first
// copy of each frame are dropped (802.1CB). After Thomas, Mifdaoui and Le
// Boudec, 2022:
//
//	α(t) = min(Σ the copies' curves, declared curve(t + greatest − least))
//
// The greatest delay so far is the largest of the copies', since the quick one may be lost.
func (r *Rows) eliminate(h int32) traffic.Source {
	const mostPieces = 16
	flow := r.net.flowOf(h)
	var delays []fixpoint.Node
	copies := curve.Lines{curve.Zero}
	for _, parent := range r.net.Meetings[h] {
		delays = append(delays, r.System.Sum(r.DelayTo(parent, nil)))
		source, _ := r.leaving(parent, flow, nil)
		// Any of the pieces is a bound, so their number need not multiply.
		if len(copies)*len(source.Pieces) > mostPieces {
			source.Pieces = curve.Lines{{Node: source.LongTerm, Slope: flow.Rate()}}
		}
		copies = r.addPieces(copies, source.Pieces)
	}
	r.before[h] = r.System.Max(delays)
	jitter := r.System.Sum(r.jitterBefore(h, nil))
	var source traffic.Source
	for p, bucket := range flow.Arrival {
		burst := r.System.Sum(fixpoint.Add(fixpoint.Add(nil, flow.BurstParam(p), 1), jitter, bucket.Rate))
		if source.Pieces = append(source.Pieces, curve.Line{Node: burst, Slope: bucket.Rate}); p == flow.LongTerm {
			source.LongTerm = burst
		}
	}
	source.Pieces = append(source.Pieces, copies...)
	return source
}

// addPieces is the sum of two minimums of lines.
func (r *Rows) addPieces(a, b curve.Lines) curve.Lines {
	var sum curve.Lines
	for _, x := range a {
		for _, y := range b {
			sum = append(sum, curve.Line{Node: r.System.Sum(addParam(fixpoint.Add(nil, y.Node, 1), x.Node, 1)), Slope: x.Slope + y.Slope})
		}
	}
	return sum
}
