package play

import "testing"

func TestEveryFieldOfTheSchemaIsKnown(t *testing.T) {
	for _, field := range known().Missing() {
		t.Errorf("%s is new: list it in the fields of the mechanism that plays it or, if it changes no run, in sim/known.go", field)
	}
}
