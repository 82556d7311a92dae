package fixpoint

import "math"

// SpectralRadius is that of M in x ≤ Mx + N, over the Unknown nodes of a
// solved System of sums; below 1, the paper's Theorem 5 proves stability. It
// is found from above, so where the allowance of work runs out, as it does in
// large networks, the result is an upper bound.
func (s *System) SpectralRadius() float64 {
	radius := 0.0
	z := make([]float64, len(s.x))
	for _, nodes := range s.cycles {
		radius = max(radius, s.radiusOf(nodes, z))
		for _, node := range nodes {
			z[node] = 0
		}
	}
	return radius
}

// radiusOf is power iteration, shifted since rings make M periodic. For any
// positive z, the least and greatest of (Mz)ᵢ/zᵢ enclose the radius (Collatz
// and Wielandt).
func (s *System) radiusOf(nodes []Node, z []float64) float64 {
	const allowance, fewest, most, tolerance = 3_000_000, 12, 5000, 1e-9
	var unknowns, subtotals []Node
	size := 0
	for _, node := range nodes {
		size += 1 + int(s.rows[node].count)
		if !s.rows[node].unknown {
			subtotals = append(subtotals, node)
			continue
		}
		unknowns = append(unknowns, node)
		// Starting from the certificate keeps a proved cycle's result below 1.
		z[node] = s.x[node]
		if math.IsInf(z[node], 1) {
			z[node] = 1
		}
	}
	image := make([]float64, len(unknowns))
	upper := math.Inf(1)
	for range min(max(allowance/size, fewest), most) {
		for _, node := range subtotals {
			z[node] = s.eval(node, z)
		}
		low := math.Inf(1)
		high := 0.0
		for i, node := range unknowns {
			image[i] = s.eval(node, z)
			ratio := image[i] / z[node]
			low = min(low, ratio)
			high = max(high, ratio)
		}
		if high < upper {
			upper = high
		}
		if !(high-low > tolerance*high) {
			break
		}
		for i, node := range unknowns {
			z[node] = max(0.75*image[i]/high+0.25*z[node], floor*floor)
		}
	}
	return upper
}
