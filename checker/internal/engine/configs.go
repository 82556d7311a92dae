package engine

import (
	"fmt"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// configFaults lists where a port's deployed config does not do what the bounds
// assume. Each has a key that names it in any network of the same spec.
func (e *Engine) configFaults() (keys []string, problems []schema.Problem) {
	for j := range e.Spec.Servers {
		server := &e.Spec.Servers[j]
		if server.Config == nil {
			continue
		}
		add := func(subject string, problem schema.Problem) {
			keys = append(keys, server.Name+": "+subject)
			problems = append(problems, problem)
		}
		for _, fault := range server.Config.Faults {
			add(fault.Subject, fault.Problem)
		}
		for _, limits := range server.Config.Credits {
			k := slices.IndexFunc(e.Net.Ports[j].Queues, func(q contract.Queue) bool { return q.Priority == limits.Priority && len(q.Hops) > 0 && !q.Saturated })
			if k < 0 {
				continue
			}
			credit := e.creditOf(j, k)
			if credit == nil {
				continue
			}
			cut := func(key string, limit schema.CreditLimit, reach float64) {
				add(fmt.Sprint(key, limits.Priority), schema.Problem{Span: limit.Span, Message: fmt.Sprintf(
					"%s %d cuts off the credit of queue %d of %s, which may then reach %.0f bytes", key, limit.Bytes, limits.Priority, server.Name, reach)})
			}
			low, high := tolerance.WholeBytes(credit.Min, credit.Max)
			if float64(limits.High.Bytes) < high {
				cut("hicredit", limits.High, high)
			}
			if float64(limits.Low.Bytes) > low {
				cut("locredit", limits.Low, low)
			}
		}
	}
	return keys, problems
}

// newConfigFault is one that only the detours of a failed network bring out, or nil.
func (s *survey) newConfigFault(failed *Engine) *schema.Problem {
	keys, problems := failed.configFaults()
	for k, key := range keys {
		if !slices.Contains(s.configured(), key) {
			return &problems[k]
		}
	}
	return nil
}
