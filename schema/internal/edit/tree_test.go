package edit_test

import (
	"fmt"
	"slices"
	"testing"

	"nclint/schema/internal/edit"
)

func TestFollowGivesWhatIsLeftOfAPath(t *testing.T) {
	tree := edit.NewTree(read(t, "yaml", "a: {b: [x, {c: y}]}\n"))
	for _, test := range []struct {
		path, reached string
		missing       []string
	}{
		{"a.b.1.c", "y", nil},
		{"a.b.2.c", "[x, {c: y}]", []string{"2", "c"}},
		{"a.b.-1", "[x, {c: y}]", []string{"-1"}},
		{"a.b.0.c", "x", []string{"c"}},
	} {
		node, missing := tree.Follow(pathOf(test.path))
		if content(node) != test.reached || !slices.Equal(missing, test.missing) {
			t.Errorf("%s leads to %s, and lacks %v", test.path, content(node), missing)
		}
	}
}

func TestATextKnowsAllItsPaths(t *testing.T) {
	for format, text := range map[string]string{
		"yaml": "a: &a {rate: 1}\nb: *a\nc: {<<: *a}\nd: {rate: 1}\n",
		"cue":  "a: {rate: 1}\nb: a\nc: {rate: a.rate}\nd: {rate: 1}\n",
	} {
		tree := edit.NewTree(read(t, format, text))
		rate, _ := tree.Follow(pathOf("c.rate"))
		if got := fmt.Sprint(tree.Sharers(rate)); got != "[[a rate] [b rate] [c rate]]" {
			t.Errorf("in %s, the sharers are %s", format, got)
		}
		if got := tree.PathTo(rate.Span); !slices.Equal(got, pathOf("a.rate")) {
			t.Errorf("in %s, the first path is %v", format, got)
		}
	}
}

func TestATextThatComputesSeveralValuesHasNoPath(t *testing.T) {
	tree := edit.NewTree(read(t, "cue", `a: [for n in [1, 2] {rate: "\(n)Mbps"}]`))
	rate, _ := tree.Follow(pathOf("a.0.rate"))
	if got := tree.PathTo(rate.Span); got != nil {
		t.Errorf("got %v", got)
	}
}

func TestMergedChangesDoWhatTheyWouldInTurn(t *testing.T) {
	root := read(t, "yaml", "a: {x: 0}\n").Root
	for _, test := range []struct {
		changes string
		count   int
		want    string
	}{
		{"a.x=1; a.x=2", 1, "{a: {x: 2}}"},
		{"a.x=1; a={y: 2}", 1, "{a: {y: 2}}"},
		{"a={y: 2}; a.z=3", 1, "{a: {y: 2, z: 3}}"},
		{"a={y: 2, z: 3}; a.y=", 1, "{a: {z: 3}}"},
		{"a.y=1; a.x=; b.c=2", 3, "{a: {y: 1}, b: {c: 2}}"},
	} {
		merged := edit.Merge(changesOf(t, test.changes))
		if got := content(edit.Overlay(root, merged)); len(merged) != test.count || got != test.want {
			t.Errorf("%s gives %s by %d changes", test.changes, got, len(merged))
		}
	}
}

// Trials tell what has changed by comparing nodes, and remarks point at the old places.
func TestAPlanSharesWhatHasNotChanged(t *testing.T) {
	old := read(t, "yaml", "a: {x: 1, y: 2}\nb: {x: 1}\n")
	plan, err := edit.NewTree(old).Plan(changesOf(t, "a.x=5"))
	if err != nil {
		t.Fatal(err)
	}
	root := plan.Root()
	if root.Get("b") != old.Root.Get("b") || root.Get("a").Get("y") != old.Root.Get("a").Get("y") {
		t.Error("an unchanged node was copied")
	}
	if x := root.Get("a").Get("x"); x.Text != "5" || x.Span != old.Root.Get("a").Get("x").Span {
		t.Errorf("the new value is %s, in the place of %q", x.Text, x.Span.Text())
	}
}

func TestAChangeThatCannotBeWrittenIsStillInTheTree(t *testing.T) {
	plan, err := edit.NewTree(read(t, "yaml", "a: &a {x: 1}\nb: *a\n")).Plan(changesOf(t, "a.x!=2"))
	if err != nil {
		t.Fatal(err)
	}
	if got := content(plan.Root()); got != "{a: {x: 2}, b: {x: 1}}" {
		t.Errorf("got %s", got)
	}
}
