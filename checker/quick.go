package checker

import "nclint/checker/internal/solved"

// Quick gives the same network without the linear programs of Best, which take
// most of its time, and shares all other work with s. Its bounds are never below
// those of s, so it finds every budget that s finds missed, and maybe more. It
// is nil where s has no such programs.
func (s *Solved) Quick() *Solved {
	quick := s.engine.WithoutPrograms()
	if quick == nil {
		return nil
	}
	return solvedBy(solved.Of(quick), s.options)
}

// Findings is Check without the search for causes and fixes.
func (s *Solved) Findings(rules []Rule) ([]Finding, error) {
	r, err := s.folded(rules)
	if err != nil {
		return nil, err
	}
	return unlessCancelled(s, r.findings)
}
