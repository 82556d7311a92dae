package unused

import (
	"fmt"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/units"
)

// mostPiecesCompared keeps the comparison of all pairs quick.
const mostPiecesCompared = 100

// A piece of a curve is a rate, and a latency or a burst.
type piece struct {
	rate, shift resolved.Quantity
}

func findInServiceCurve(entry resolved.Entry, curve *document.Field, r *remarks) {
	pieces := piecesToCompare(curve, "latency", units.Time, r)
	findHiddenPieces(entry, curve, pieces, "the maximum", r, func(p, other piece) bool {
		return !other.rate.IsBelow(p.rate) && other.shift.Value <= p.shift.Value
	})
}

func findInArrivalCurve(entry resolved.Entry, curve *document.Field, r *remarks) {
	if curve == nil || len(curve.Value.Items) < 2 {
		return
	}
	pieces := piecesToCompare(curve, "burst", units.Size, r)
	findHiddenPieces(entry, curve, pieces, "the minimum", r, func(p, other piece) bool {
		return !p.rate.IsBelow(other.rate) && !p.shift.IsBelow(other.shift)
	})
}

// piecesToCompare gives none for a curve that is absent, imported or too long.
func piecesToCompare(curve *document.Field, shiftKey string, dimension units.Dimension, r *remarks) []piece {
	if curve == nil || r.foreign || len(curve.Value.Items) > mostPiecesCompared {
		return nil
	}
	pieces := make([]piece, len(curve.Value.Items))
	for p, item := range curve.Value.Items {
		pieces[p] = piece{rate: resolved.Rate(item.Get("rate")), shift: resolved.Measure(item.Get(shiftKey), dimension)}
	}
	return pieces
}

// findHiddenPieces remarks on each piece that another one always beats. Of equal ones, the first counts.
func findHiddenPieces(entry resolved.Entry, curve *document.Field, pieces []piece, extreme string, r *remarks, beatenBy func(p, other piece) bool) {
	for p, own := range pieces {
		hidden := false
		for k, other := range pieces {
			hidden = hidden || beatenBy(own, other) && (k < p || !beatenBy(other, own))
		}
		item := curve.Value.Items[p]
		field := &document.Field{Key: fmt.Sprint("piece ", p+1), KeySpan: item.Span, Value: item}
		r.unless(!hidden, owner{entry, "this " + curve.Key + " curve"}, field,
			"another piece always takes its place", "the curve is "+extreme+" of its pieces; check their values")
	}
}
