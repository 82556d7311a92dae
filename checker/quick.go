package checker

// Quick gives the same network without the linear programs of Best, which take
// most of its time. Its bounds are never below those of s, so it finds every
// budget that s finds missed, and maybe more. It is nil if it would save nothing.
func (s *Solved) Quick() *Solved {
	if _, hasPrograms := s.engine.StandIn(); !hasPrograms {
		return nil
	}
	quick, _ := s.engine.For(s.engine.Spec, true) // Solve has accepted the network.
	return solvedBy(quick, s.options)
}

// Findings is Check without the search for causes and fixes.
func (s *Solved) Findings(rules []Rule) ([]Finding, error) {
	r, err := s.folded(rules)
	if err != nil {
		return nil, err
	}
	return unlessCancelled(s, r.findings)
}
