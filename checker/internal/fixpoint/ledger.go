package fixpoint

// A System can also be kept as a ledger, by a method that proves each bound from
// earlier ones as it goes. It then has no Unknown, and Close takes the place of Solve.

// Record adds a bound whose value is known, and the sum of earlier nodes that it equals.
func (s *System) Record(value float64, terms []Term) Node {
	s.work += buildCost + 2*int64(len(terms))
	return s.add(s.newRow(sum, terms...), value)
}

// Close makes a ledger ready to be read and traced.
func (s *System) Close() {
	s.position = make([]int32, len(s.rows))
	for node := range s.position {
		s.position[node] = int32(node)
	}
}
