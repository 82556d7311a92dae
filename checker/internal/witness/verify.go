package witness

import (
	"fmt"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/audit"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A run counts whole picoseconds and bits, so it may pass a true bound by this much.
const (
	// bitRounding is below the one bit by which two backlogs can differ.
	bitRounding = 0.25
	// passageRounding is in seconds: a picosecond for a frame's wait, and one for its time on the wire.
	passageRounding = 2e-12
	// sparePassages allows for the stated times, such as latencies, that are rounded too.
	sparePassages = 8
)

// verify drops a run that the spec does not allow, and notes one that passes its bound.
func (r *Run) verify(spec *schema.Network, limit float64) {
	if r.Witness == nil {
		return
	}
	what := sim.Describe(spec, r.Quantity)
	unit := " bits"
	if r.Kind.IsTime() {
		unit = "s"
	}
	err := r.audit(spec)
	switch {
	case err != nil:
		r.Witness = nil
		r.fault = fmt.Sprintf("the run that was found for %s fails its audit: %v", what, err)
	case r.Kind.Falls() && r.above(limit, r.Value):
		r.fault = fmt.Sprintf("%s is %.9g%s in a run, below its bound of %.9g%[3]s", what, r.Value, unit, limit)
	case !r.Kind.Falls() && r.above(r.Value, limit):
		r.fault = fmt.Sprintf("%s is %.9g%s in a run, above its bound of %.9g%[3]s", what, r.Value, unit, limit)
	}
}

// above allows for the rounding of a run to whole picoseconds and bits.
func (r *Run) above(value, limit float64) bool {
	rounding := bitRounding
	if r.Kind.IsTime() {
		rounding = passageRounding * float64(sparePassages+len(r.Trace.Passages))
	}
	return value > limit*(1+tolerance.Relative)+rounding
}

// audit holds a run against the spec, and a delay against the one that the audit works out.
func (r *Run) audit(spec *schema.Network) error {
	played, trace, numbers := playedPart(spec, r.Trace)
	if err := audit.Check(played, trace); err != nil || r.Kind != sim.Delay {
		return err
	}
	delays, err := audit.WorstDelays(played, trace, numbers[r.Flow])
	if err == nil && delays[r.Path].Seconds != r.Value {
		return fmt.Errorf("its frames take up to %vs, not %vs", delays[r.Path].Seconds, r.Value)
	}
	return err
}

// playedPart leaves out the flows that send nothing, and gives the new numbers of
// the others. Any spec allows that, and they may be fluids, which the audit refuses.
func playedPart(spec *schema.Network, trace sim.Trace) (*schema.Network, sim.Trace, map[int]int) {
	played := *spec
	played.Flows, played.Queues, played.Groups, played.Deadlines = nil, nil, nil, nil
	trace.Passages = slices.Clone(trace.Passages)
	numbers := map[int]int{sim.Background: sim.Background}
	used := map[int]bool{}
	for k, p := range trace.Passages {
		if _, known := numbers[p.Flow]; !known {
			numbers[p.Flow] = len(played.Flows)
			played.Flows = append(played.Flows, spec.Flows[p.Flow])
		}
		trace.Passages[k].Flow = numbers[p.Flow]
		used[p.Server] = true
	}
	for _, q := range spec.Queues {
		if used[q.Server] {
			played.Queues = append(played.Queues, q)
		}
	}
	return &played, trace, numbers
}
