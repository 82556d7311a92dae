package rules

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"nclint/checker"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema"
)

func portConfig() checker.Rule {
	return checker.Rule{
		Name:     "port-config",
		Summary:  "A port's deployed config does not do what its bounds assume.",
		Severity: checker.Error,
		Doc: `Flags mistakes in the tc script or the YANG file that a port's config field
names, such as:

- a sendslope that is not the idleslope less the link's rate;
- a hicredit or a locredit that cuts off the shaper's credit;
- a max-sdu so low that the port drops a flow's frames;
- a shaper or gates that run in software, and so time frames differently from
  hardware;
- traffic classes whose order matters, if the spec does not say which goes
  first.

The device then does not behave as nclint assumes, and the bounds may be too
low.

Correct the file as the finding says. ` + "`nclint export`" + ` prints a port's config with
the slopes and credits worked out.`,
		Run: func(pass *checker.Pass) {
			for j, server := range pass.Network.Servers {
				if server.Config == nil {
					continue
				}
				for _, fault := range slices.Concat(server.Config.Faults, creditFaults(pass, j)) {
					finding := problemFinding(fault.Problem)
					finding.Entries, finding.Subject = entries(schema.ServerEntry, j), fmt.Sprintf("port %s: %s", server.Name, fault.Subject)
					if fault.Digest != "" {
						finding.Subject = wording.Digest(finding.Subject)
					}
					if fault.Replacement != "" {
						finding.Fixes = []checker.Fix{{Message: "write " + fault.Replacement, Edits: []checker.Edit{{Span: fault.Span, Text: fault.Replacement}}}}
					}
					pass.Report(finding)
				}
			}
		},
	}
}

// creditFaults lists the limits that lie within the range of a shaper's credit.
func creditFaults(pass *checker.Pass, j int) []schema.ConfigFault {
	var faults []schema.ConfigFault
	server := &pass.Network.Servers[j]
	for _, limits := range server.Config.Credits {
		queues := pass.Analysis().Queues
		k := slices.IndexFunc(queues, func(q checker.QueueBounds) bool { return q.Server == j && q.Priority == limits.Priority })
		if k < 0 || queues[k].Credit == nil {
			continue
		}
		add := func(key string, limit schema.CreditLimit, reach float64, side, help string) {
			fault := schema.ConfigFault{Subject: fmt.Sprintf("%s of queue %d", key, limits.Priority), Problem: schema.Problem{Span: limit.Span, Help: help}}
			fault.Message = fmt.Sprintf("%s %d cuts off the credit of queue %d of %s, which may %s", key, limit.Bytes, limits.Priority, server.Name, side)
			if !math.IsInf(reach, 0) {
				fault.Message += fmt.Sprintf(" to %.0f bytes", reach)
			}
			if limit.Writable && math.Abs(reach) <= math.MaxInt32 {
				fault.Replacement = strconv.FormatInt(int64(reach), 10)
			}
			faults = append(faults, fault)
		}
		low, high := tolerance.WholeBytes(queues[k].Credit.Min, queues[k].Credit.Max)
		switch {
		case math.IsInf(high, 1):
			// A queue without bounds has a finding of its own.
			if !math.IsInf(queues[k].Delay, 1) {
				add("hicredit", limits.High, high, "grow without limit", "the queue's bounds do not hold for any hicredit; lower the idle slopes until the port can serve them all")
			}
		case float64(limits.High.Bytes) < high:
			add("hicredit", limits.High, high, "rise", "the queue loses credit that it earns while others send, so its bounds do not hold; raise hicredit to that")
		}
		if float64(limits.Low.Bytes) > low {
			add("locredit", limits.Low, low, "fall", "the queue sends more than its idleslope, so the bounds of lower queues and later ports do not hold; lower locredit to that")
		}
	}
	return faults
}
