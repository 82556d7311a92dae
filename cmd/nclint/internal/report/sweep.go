package report

import (
	"context"
	"fmt"
	"math"
	"slices"

	"nclint/checker"
)

// A sweep is the loads at which the network was analysed, with all rates scaled
// together. A load is the utilization of the busiest server.
type sweep struct {
	Loads []number `json:"loads"`
	// Today indexes the load that the spec states.
	Today int `json:"today"`
	// Limit is a load past which stability is not proved.
	Limit number `json:"limit"`
}

func (b *builder) addSweep(ctx context.Context) error {
	today := b.analysis.Servers[b.busiest()].Load.Utilization
	full := 1 / today
	if full == 0 || math.IsInf(full, 1) {
		return nil // Scaling the rates would not change the load.
	}
	if b.scope.samples == 0 {
		b.omit("The plot against load is left out.")
		return nil
	}
	limit := full
	if q := b.busiestQueue(); q != nil && !q.Full {
		limit = 1 / float64(q.Load)
	}
	if b.headroom != nil && b.headroom.Stability.Factor > 0 {
		limit = b.headroom.Stability.Factor
	}

	factors := b.factors(limit)
	if b.headroom == nil {
		b.omit(fmt.Sprintf("The plot has only %d loads.", len(factors)))
	}
	b.doc.Sweep = &sweep{Today: slices.Index(factors, 1), Limit: number(limit * today)}
	for _, factor := range factors {
		analysis := b.analysis
		if factor != 1 {
			var err error
			if analysis, err = checker.AnalyzeAt(ctx, b.network, factor, b.options); err != nil {
				return err
			}
		}
		b.doc.Sweep.Loads = append(b.doc.Sweep.Loads, number(factor*today))
		for row, i := range b.listed {
			f := &b.doc.Flows[row]
			f.Delay.Curve = append(f.Delay.Curve, shortened(analysis.Flows[i].Delay.Value))
			f.Backlog.Curve = append(f.Backlog.Curve, shortened(analysis.Flows[i].Backlog.Value))
			if f.Jitter != nil {
				f.Jitter.Curve = append(f.Jitter.Curve, shortened(analysis.Flows[i].Jitter.Value))
			}
		}
	}
	return nil
}

// factors are 1, and others that crowd towards the limit, where bounds climb fastest.
func (b *builder) factors(limit float64) []float64 {
	factors := []float64{1}
	tooNear := limit / float64(5*b.scope.samples)
	for k := range b.scope.samples {
		left := 1 - (float64(k)+0.3)/float64(b.scope.samples)
		if factor := limit * (1 - math.Pow(left, 1.4)); math.Abs(factor-1) > tooNear {
			factors = append(factors, factor)
		}
	}
	slices.Sort(factors)
	return factors
}

// shortened rounds up to about six digits, which halves the size of a curve.
func shortened(value float64) number {
	scale := math.Pow(10, 5-math.Floor(math.Log10(value)))
	if short := math.Ceil(value*scale) / scale; short >= value && scale >= 1 {
		return number(short)
	}
	return number(value)
}
