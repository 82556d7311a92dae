package search

import (
	"testing"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/testing/testspec"
	"nclint/schema"
)

func TestHarmIsSureOnlyIfAllMethodsWereAsked(t *testing.T) {
	// Below f, g waits for both other frames.
	e, editor := testspec.Open(t, oneLink+flows(periodic("f", "priority: 1"), periodic("g", "priority: 2, budget: {delay: 25us}"), periodic("h", "priority: 0")))
	for _, test := range []struct {
		priority   string
		allMethods bool
		want       string
	}{
		{"0", true, ""},
		{"3", true, "; this breaks g's delay budget"},
		{"3", false, "; this may break g's delay budget"},
	} {
		p := remedy.Proposal{Changes: []schema.Change{{Path: []string{"flows", "f", "priority"}, Value: test.priority}}}
		changed := newSearch(e, editor, remedy.Alone).build(p.Changes, false)
		if got := newHarmCheck(e, rigour{allMethods: test.allMethods}).note(changed, &p); got != test.want {
			t.Errorf("%+v: got %q", test, got)
		}
	}
}
