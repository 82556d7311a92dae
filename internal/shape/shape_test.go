package shape_test

import (
	"maps"
	"slices"
	"testing"

	"cuelang.org/go/cue"

	"nclint/internal/shape"
)

const plant = `
#Plant: {
	// The machines,
	// by name.
	machines?: {[string]: #Machine} @names(a b)
}

#Machine: "none" | {
	@forms(rate burst?, period)

	kind!:   "arm" | "belt" | 0 | 1
	rate?:   #Rate @example("1Mbps")
	burst?:  int @expect("a count")
	period?: #Rate
	path?: [bool, ...string]
} @noun("robot")

// How fast it goes.
#Rate: 0 | =~"bps$" @quantity(rate)
`

func compile(t *testing.T) (schema *shape.Schema, machine *shape.Shape) {
	t.Helper()
	schema, err := shape.Compile(plant, "#Plant")
	if err != nil {
		t.Fatal(err)
	}
	return schema, schema.Root.Follow("machines", "*")
}

func TestShapesSayWhatIsAllowed(t *testing.T) {
	_, machine := compile(t)
	if machine.Noun != "robot" || machine.Kinds != cue.StringKind|cue.StructKind || !slices.Equal(machine.Words, []string{"none"}) {
		t.Errorf("a machine is %+v", machine)
	}
	if !machine.Field("kind").Required || machine.Field("rate").Required {
		t.Error("only kind is required")
	}
	if kind := machine.Follow("kind"); !slices.Equal(kind.Words, []string{"arm", "belt"}) || !slices.Equal(kind.Numbers, []int64{0, 1}) || kind.Free != 0 {
		t.Errorf("a kind is %+v", kind)
	}
	if burst := machine.Follow("burst"); burst.Expect != "a count" || burst.Free != cue.IntKind {
		t.Errorf("a burst is %+v", burst)
	}
	if path := machine.Follow("path"); len(path.Items) != 1 || path.Items[0].Kinds != cue.BoolKind || path.Rest.Kinds != cue.StringKind {
		t.Errorf("a path is %+v", path)
	}
	if machine.Follow("colour") != nil || machine.Follow("*", "kind") != nil {
		t.Error("there is a shape where the schema has none")
	}
}

func TestAFieldKeepsItsExampleToItself(t *testing.T) {
	schema, machine := compile(t)
	rate := machine.Follow("rate")
	period := machine.Follow("period")
	if rate.Quantity != "rate" || rate.Example != "1Mbps" || period.Example != "" {
		t.Errorf("got %+v and %+v", rate, period)
	}
	if period != schema.Definitions()["#Rate"] {
		t.Error("a reference does not share the shape of its definition")
	}
}

func TestDefinitionsAreFoundBelowFieldsThatNobodyAskedFor(t *testing.T) {
	schema, _ := compile(t)
	got := slices.Sorted(maps.Keys(schema.Definitions()))
	if want := []string{"#Machine", "#Rate"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyAnotherFormIsARival(t *testing.T) {
	_, machine := compile(t)
	hasBurst := func(f shape.Form) bool { return f.Has("burst") }
	for name, want := range map[string]bool{"period": true, "rate": false, "kind": false} {
		if got := machine.HasRival(name, hasBurst); got != want {
			t.Errorf("%s gives %v", name, got)
		}
	}
}

func TestNotesComeFromCommentsAndAttributes(t *testing.T) {
	schema, machine := compile(t)
	notes := schema.NotesOn(schema.Root.Field("machines").Value)
	if notes.Comment != "The machines, by name." || !slices.Equal(notes.Names, []string{"a", "b"}) {
		t.Errorf("the field has %+v", notes)
	}
	if notes := schema.NotesOn(machine.Follow("rate").Value); notes.Comment != "How fast it goes." || notes.Names != nil {
		t.Errorf("the definition has %+v", notes)
	}
}

func TestAMissingDefinitionIsAnError(t *testing.T) {
	if _, err := shape.Compile(plant, "#Farm"); err == nil {
		t.Error("got no error")
	}
}
