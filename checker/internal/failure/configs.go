package failure

import (
	"fmt"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/engine"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A configFault is where a port's deployed config does not do what the bounds assume.
type configFault struct {
	// server and subject name it in any network of the same spec.
	server, subject string
	problem         schema.Problem
}

func configFaultsOf(e *engine.Engine) []configFault {
	var faults []configFault
	for j := range e.Spec.Servers {
		server := &e.Spec.Servers[j]
		if server.Config == nil {
			continue
		}
		for _, fault := range server.Config.Faults {
			faults = append(faults, configFault{server.Name, fault.Subject, fault.Problem})
		}
		for _, limits := range server.Config.Credits {
			faults = append(faults, creditFaults(e, j, limits)...)
		}
	}
	return faults
}

// creditFaults lists the limits that cut off the credit of a queue of server j.
func creditFaults(e *engine.Engine, j int, limits schema.CreditLimits) []configFault {
	k := slices.IndexFunc(e.Net.Ports[j].Queues, func(q contract.Queue) bool {
		return q.Priority == limits.Priority && len(q.Hops) > 0 && !q.Saturated && q.Credit != nil
	})
	if k < 0 {
		return nil
	}
	var faults []configFault
	add := func(key string, limit schema.CreditLimit, reach float64) {
		server := e.Spec.Servers[j].Name
		message := fmt.Sprintf("%s %d cuts off the credit of queue %d of %s, which may then reach %.0f bytes", key, limit.Bytes, limits.Priority, server, reach)
		faults = append(faults, configFault{server, fmt.Sprint(key, limits.Priority), schema.Problem{Span: limit.Span, Message: message}})
	}
	credit := e.Queue(j, k).CreditRange()
	low, high := tolerance.WholeBytes(credit.Min, credit.Max)
	if float64(limits.High.Bytes) < high {
		add("hicredit", limits.High, high)
	}
	if float64(limits.Low.Bytes) > low {
		add("locredit", limits.Low, low)
	}
	return faults
}

// newConfigFault is one that only the detours of a failed network bring out, or nil.
func (t *trial) newConfigFault(failed *engine.Engine) *schema.Problem {
	for _, fault := range configFaultsOf(failed) {
		same := func(old configFault) bool { return old.server == fault.server && old.subject == fault.subject }
		if !slices.ContainsFunc(t.configFaults(), same) {
			return &fault.problem
		}
	}
	return nil
}
