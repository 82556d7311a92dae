package engine

// WithoutPrograms gives a Quick Engine that shares all other work with this
// one, or nil if this one has no programs. No other solver waits for them.
func (e *Engine) WithoutPrograms() *Engine {
	if _, hasPrograms := e.StandIn(); !hasPrograms {
		return nil
	}
	quick, _ := New(e.ctx, e.Spec, Options{Method: e.method, Growth: e.growth, Quick: true}) // It has been accepted before.
	for key, s := range quick.solvers {
		s.net = e.solvers[key].net
		s.solve = e.solvers[key].solve
	}
	quick.totalFlow = e.totalFlow
	quick.refined = e.refined
	quick.stairs = e.stairs
	quick.timed = e.timed
	return quick
}
