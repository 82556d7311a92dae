package witness

import (
	"fmt"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/audit"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// verify drops a run that the spec does not allow, and notes one that passes its bound.
func (r *Run) verify(spec *schema.Network, limit float64) {
	if r.Witness == nil {
		return
	}
	what, unit := sim.Describe(spec, r.Quantity), " bits"
	if r.Kind.IsTime() {
		unit = "s"
	}
	switch err := r.audit(spec); {
	case err != nil:
		r.Witness, r.fault = nil, fmt.Sprintf("the run that was found for %s fails its audit: %v", what, err)
	case r.Kind.Falls() && r.above(limit, r.Value):
		r.fault = fmt.Sprintf("%s is %.9g%s in a run, below its bound of %.9g%[3]s", what, r.Value, unit, limit)
	case !r.Kind.Falls() && r.above(r.Value, limit):
		r.fault = fmt.Sprintf("%s is %.9g%s in a run, above its bound of %.9g%[3]s", what, r.Value, unit, limit)
	}
}

// above allows for the rounding of a run to whole picoseconds and bits.
func (r *Run) above(value, limit float64) bool {
	rounding := 0.25
	if r.Kind.IsTime() {
		rounding = 2e-12 * float64(8+len(r.Trace.Passages))
	}
	return value > limit*(1+tolerance.Relative)+rounding
}

// audit leaves out the flows that send nothing. Any spec allows that, and they may be fluids, which the audit refuses.
func (r *Run) audit(spec *schema.Network) error {
	played, trace := *spec, r.Trace
	played.Flows, played.Queues, played.Groups, played.Deadlines = nil, nil, nil, nil
	trace.Passages = slices.Clone(trace.Passages)
	numbers, used := map[int]int{sim.Background: sim.Background}, map[int]bool{}
	for k, p := range trace.Passages {
		if _, known := numbers[p.Flow]; !known {
			numbers[p.Flow], played.Flows = len(played.Flows), append(played.Flows, spec.Flows[p.Flow])
		}
		trace.Passages[k].Flow, used[p.Server] = numbers[p.Flow], true
	}
	for _, q := range spec.Queues {
		if used[q.Server] {
			played.Queues = append(played.Queues, q)
		}
	}
	if err := audit.Check(&played, trace); err != nil || r.Kind != sim.Delay {
		return err
	}
	delays, err := audit.WorstDelays(&played, trace, numbers[r.Flow])
	if err == nil && delays[r.Path].Seconds != r.Value {
		return fmt.Errorf("its frames take up to %vs, not %vs", delays[r.Path].Seconds, r.Value)
	}
	return err
}
