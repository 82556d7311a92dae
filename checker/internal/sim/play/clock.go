package play

// clockOf gives the choice of how far a port's clock is behind, for a whole run.
// With a shared clock that is its node's error. Without one, each port's gates
// have any phase.
func (b *builder) clockOf(p *Port) Choice {
	switch {
	case b.Spec.Precision != nil:
		if _, known := b.clocks[p.node]; !known {
			b.clocks[p.node] = b.offer(Range{Most: timeOf(b.Spec.Precision)})
		}
		return b.clocks[p.node]
	case p.Spec.Gates != nil:
		return b.offer(Range{Most: cycleOf(p.Spec.Gates) - 1})
	}
	return b.zero
}
