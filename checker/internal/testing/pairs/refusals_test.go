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
	// others is nil for all that the schema gives this reason for.
	others    []string
	onOnePort bool
	// reason is a part of the message.
	reason string
}

const (
	onOnePort = true
	inARow    = false
)

// refusals lists the mixes that have no bounds, so that no other drops out of the test in silence.
var refusals = []refusal{
	{"the scheduler arbitrary", nil, onOnePort, "needs scheduler: priority"},
	{"the scheduler fifo", nil, onOnePort, "needs scheduler: priority"},
	{"gates", []string{"ats", "cqf", "quantum", "weight", "preemptable"}, onOnePort, "is not modelled on a port with gates"},
	{"idle_slope", []string{"cqf", "quantum", "weight", "preemptable"}, onOnePort, "cannot be given with"},
	{"cqf", []string{"ats", "quantum", "weight", "preemptable"}, onOnePort, "cannot be given with"},
	{"quantum", []string{"weight"}, onOnePort, "cannot be given with"},
	{"preemptable", []string{"quantum", "weight"}, onOnePort, "only one is preemptable"},
	{"the scheduler arbitrary", []string{"ats"}, inARow, "frames may overtake each other on its way there"},
}

// covers says that a pair is among those that are refused.
func (r refusal) covers(p pair, at placement) bool {
	if at.onOnePort() != r.onOnePort {
		return false
	}
	isOther := func(f feature) bool { return r.others == nil || slices.Contains(r.others, f.mechanism) }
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
