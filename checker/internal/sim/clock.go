package sim

// clockOf gives the choice of how far a port's clock is behind, for a whole run.
// With a shared clock that is its node's error. Without one, each port's gates
// have any phase.
func (b *builder) clockOf(p *port) choice {
	switch {
	case b.spec.Precision != nil:
		if _, known := b.clocks[p.node]; !known {
			b.clocks[p.node] = b.offer(0, timeOf(b.spec.Precision), 0)
		}
		return b.clocks[p.node]
	case p.spec.Gates != nil:
		return b.offer(0, cycleOf(p.spec.Gates)-1, 0)
	}
	return b.certain
}
