package checker

import (
	"context"
	"fmt"
	"math"

	"nclint/schema"
)

// Analyze is Solve and then Solved.Analysis.
func Analyze(ctx context.Context, network *schema.Network, options Options) (*Analysis, error) {
	return AnalyzeAt(ctx, network, 1, options)
}

// AnalyzeAt is Analyze with the rate of every flow multiplied by a positive factor.
// A flow with an offset on a clock keeps its period, and gets another max_packet.
func AnalyzeAt(ctx context.Context, network *schema.Network, factor float64, options Options) (*Analysis, error) {
	if !(factor > 0) || math.IsInf(factor, 1) {
		return nil, fmt.Errorf("the factor on rates is %v; it must be positive and finite", factor)
	}
	solved, err := solveGrown(ctx, network, factor, options)
	if err != nil {
		return nil, err
	}
	return solved.Analysis()
}

// Check is Solve and then Solved.Check.
func Check(ctx context.Context, network *schema.Network, rules []Rule, options Options) ([]Finding, error) {
	solved, err := Solve(ctx, network, options)
	if err != nil {
		return nil, err
	}
	return solved.Check(rules)
}

// Explain is Solve and then Solved.Explain.
func Explain(ctx context.Context, network *schema.Network, targets []Target, options Options) ([]Explanation, error) {
	solved, err := Solve(ctx, network, options)
	if err != nil {
		return nil, err
	}
	return solved.Explain(targets)
}

// FindHeadroom is Solve and then Solved.Headroom.
func FindHeadroom(ctx context.Context, network *schema.Network, options Options) (*Headroom, error) {
	solved, err := Solve(ctx, network, options)
	if err != nil {
		return nil, err
	}
	return solved.Headroom()
}
