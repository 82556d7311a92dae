package pairs

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"nclint/schema"
)

// A refusal is of a mechanism together with any of some others.
type refusal struct {
	mechanism string
	others    []string
	onOnePort bool
	// reason is a part of the message.
	reason string
}

const (
	onOnePort = true
	inARow    = false
)

// needRanks are the mechanisms that only the scheduler priority has.
var needRanks = []string{"the scheduler priority", "background", "gates", "ats", "idle_slope", "cqf", "quantum", "weight", "preemptable", "hold"}

// refusals lists the mixes that have no bounds, so that no other drops out of the test in silence.
var refusals = []refusal{
	{"the scheduler arbitrary", needRanks, onOnePort, "needs scheduler: priority"},
	{"the scheduler fifo", needRanks, onOnePort, "needs scheduler: priority"},
	{"gates", []string{"ats", "cqf", "quantum", "weight"}, onOnePort, "is not modelled on a port with gates"},
	{"hold", []string{"ats", "cqf", "quantum", "weight"}, onOnePort, "is not modelled on a port with gates"},
	{"idle_slope", []string{"cqf", "quantum", "weight"}, onOnePort, "cannot be given with"},
	{"cqf", []string{"ats", "quantum", "weight", "preemptable"}, onOnePort, "cannot be given with"},
	{"quantum", []string{"weight"}, onOnePort, "cannot be given with"},
	{"preemptable", []string{"quantum", "weight"}, onOnePort, "only one is preemptable"},
	{"a place on a bus", []string{"gates", "hold", "idle_slope", "cqf", "quantum", "weight", "preemptable"}, onOnePort, "is not modelled on a bus"},
	{"a place on a bus", []string{"propagation"}, onOnePort, "cannot have its own"},
	{"a place on a bus", []string{"ats"}, inARow, "frames that come from a bus"},
	{"the scheduler arbitrary", []string{"ats"}, inARow, "frames may overtake each other on its way there"},
}

// flood is the sample that puts traffic without limit into a main flow's queue.
const flood = "background 2"

// alwaysUnbounded lists the placements that the schema accepts, and in which no
// main flow has a bound. In each, the flood's queue or its flow meets the other main flow.
var alwaysUnbounded = []string{
	"the scheduler arbitrary 1+background 2, the first downstream",
	"the scheduler fifo 1+background 2, the first downstream",
	"the scheduler priority 2+background 2, on one queue",
	"the scheduler priority 2+background 2, the first above",
	"the scheduler priority 2+background 2, the first downstream",
	"the scheduler priority 3+background 2, the first above",
	"the scheduler priority 3+background 2, the first downstream",
}

func isAlwaysUnbounded(p pair, at placement) bool {
	return slices.Contains(alwaysUnbounded, p.String()+", "+at.name)
}

// floodsFromAbove is the one other exception. The high flow then has no bound,
// and starves the low one at the next port if not at this.
func floodsFromAbove(p pair, at placement) bool {
	for k, f := range p {
		canBeLow := slices.ContainsFunc(at.queues, func(queues [2]int) bool { return queues[k] == lowQueue })
		if f.String() == flood && !canBeLow {
			return true
		}
	}
	return false
}

// covers says that a pair is among those that are refused.
func (r refusal) covers(p pair, at placement) bool {
	if at.onOnePort() != r.onOnePort {
		return false
	}
	isOther := func(f feature) bool { return slices.Contains(r.others, f.mechanism) }
	return p[0].mechanism == r.mechanism && isOther(p[1]) || p[1].mechanism == r.mechanism && isOther(p[0])
}

func (r refusal) explains(problems []schema.Problem) bool {
	return slices.ContainsFunc(problems, func(p schema.Problem) bool { return strings.Contains(p.Message, r.reason) })
}

func isListed(p pair, at placement, problems []schema.Problem) bool {
	return slices.ContainsFunc(refusals, func(r refusal) bool { return r.covers(p, at) && r.explains(problems) })
}

// parse gives a network, or else the problems for which it is refused. Each must have a place.
func parse(t *testing.T, spec string) (*schema.Network, []schema.Problem) {
	t.Helper()
	network, err := schema.Parse(t.Context(), "pair.nc.yaml", []byte(spec))
	if err == nil {
		return network, nil
	}
	invalid, ok := errors.AsType[*schema.InvalidError](err)
	if !ok || slices.ContainsFunc(invalid.Problems, func(p schema.Problem) bool { return p.Span.Line == 0 }) {
		t.Fatalf("refused without a place: %v\n%s", err, spec)
	}
	return nil, invalid.Problems
}

// A mix that has gained bounds must leave the list.
func TestTheListedMixesAreRefused(t *testing.T) {
	for _, r := range refusals {
		if len(r.others) == 0 {
			t.Errorf("%s is refused with nothing", r.mechanism)
		}
		for _, other := range r.others {
			if mix := (refusal{r.mechanism, []string{other}, r.onOnePort, r.reason}); !mix.happens(t) {
				t.Errorf("%s with %s is not refused as %q", r.mechanism, other, r.reason)
			}
		}
	}
}

func (r refusal) happens(t *testing.T) bool {
	t.Helper()
	for _, p := range pairs() {
		for _, at := range p.placements() {
			if !r.covers(p, at) {
				continue
			}
			if _, problems := parse(t, p.spec(t, at, 0, randomFor(p, at, 0))); r.explains(problems) {
				return true
			}
		}
	}
	return false
}
