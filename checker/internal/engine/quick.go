package engine

// WithoutPrograms gives a Quick Engine that shares all other work with this
// one, or nil if this one has no programs. No other solver waits for them.
func (e *Engine) WithoutPrograms() *Engine {
	if _, hasPrograms := e.StandIn(); !hasPrograms {
		return nil
	}
	quick, _ := New(e.ctx, e.Spec, Options{Method: e.method, Growth: e.growth, Quick: true}) // It has been accepted before.
	for key, s := range quick.solvers {
		s.net, s.solve = e.solvers[key].net, e.solvers[key].solve
	}
	quick.totalFlow, quick.refined, quick.stairs, quick.timed = e.totalFlow, e.refined, e.stairs, e.timed
	return quick
}
