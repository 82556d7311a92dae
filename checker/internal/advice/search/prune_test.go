package search

import (
	"testing"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/solved"
	"nclint/checker/internal/testing/testspec"
	"nclint/schema"
)

func TestNeedlessStepsAreDroppedAndDrasticOnesSoftened(t *testing.T) {
	e, editor := testspec.Open(t, behindBurst)
	options := RepairOptions{Effort: 1, Reported: testspec.Unmet(e), Objects: func(*solved.Network) bool { return false }}
	r := &repair{judge: newJudge(newSearch(e, editor, remedy.Combined), options), options: options}
	r.allowance = ample
	step := func(kind remedy.Kind, value string, path ...string) Step {
		return Step{Kind: kind, Message: string(kind) + " " + value, Changes: []schema.Change{{Path: path, Value: value}}}
	}
	send := func(frames string) Step { return step(remedy.Pace, frames, "flows", "g", "packets") }
	drastic := send("1")
	drastic.milder = []Step{send("3"), send("2")}
	// Either step is enough, and the rate is the dearer.
	r.best = r.verify([]Step{drastic, step(remedy.Rate, "1Gbps", "links", "0", "rate")})
	r.prune()
	r.soften()
	if steps := r.best.steps; len(steps) != 1 || steps[0].Message != "pace 2" {
		t.Errorf("got %+v", steps)
	}
}
