package sim_test

import "math/rand/v2"

// due gives each flow with an offset a time to arrive by, so that its arrival is bounded and measured.
func due(generate family) family {
	return func(random *rand.Rand) *spec {
		s := generate(random)
		s.eachFlow(func(f *flowSpec) {
			if f.Offset != nil && *f.Offset < f.Period {
				f.Budget = &budgetSpec{ArriveBy: f.Period}
			}
		})
		return s
	}
}
