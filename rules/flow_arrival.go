package rules

import (
	"fmt"
	"math"

	"nclint/checker"
	"nclint/schema"
)

func flowArrival() checker.Rule {
	return checker.Rule{
		Name:     "flow-arrival",
		Summary:  "A scheduled flow may arrive too late in its period.",
		Severity: checker.Error,
		Doc: `Flags a flow whose frames may reach some destination later than its
budget.arrive_by. That time counts, as the flow's offset does, from the start of
the period in which they are sent. So it is above the period if they may arrive
in the next one.

The bound is the offset, the flow's jitter, its delay and the precision of the
clock together. Unlike a delay budget, it is not met by sending later and
waiting less for a gate.

Send the flow sooner, open its gates sooner, or lower its delay as for
flow-delay.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.FlowArrival) {
				i := o.Goal.Target.Index
				flow := &pass.Network.Flows[i]
				help := nextPeriodHint(flow) + explainHint(pass.Network, "flow", flow.Name, " --quantity arrival")
				to := destinationOf(pass.Network, flow, o)
				finding := slowFlow(pass, o, i, flow.Name+"'s arrival", help)
				if !math.IsInf(o.Bound.Value, 1) {
					finding.Message = fmt.Sprintf("%s's frames%s may arrive %s into their period, past its arrive_by of %s (method %s)",
						flow.Name, to, o.Goal.Budget.Format(o.Bound.Value), o.Goal.Budget, o.Bound.Method)
				}
				pass.Report(finding)
			}
		},
	}
}

// nextPeriodHint is for a deadline that has passed by the time that the flow sends.
func nextPeriodHint(flow *schema.Flow) string {
	deadline := flow.Budget.ArriveBy
	if deadline.Value > flow.Offset.Value {
		return ""
	}
	return fmt.Sprintf("it is not sent until %s; if %s into the next period is meant, write %s; ",
		flow.Offset, deadline, deadline.Format(deadline.Value+flow.Period.Value))
}
