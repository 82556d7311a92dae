package fields

import (
	"slices"
	"testing"
)

// A new way of writing the schemas must not leave a field without help.
func TestEveryFieldIsUnderstood(t *testing.T) {
	var visit func(name string, of *Type)
	visit = func(name string, of *Type) {
		if of == nil {
			return
		}
		for _, section := range of.Names {
			if Spec().Field(section) == nil && !slices.Contains([]string{"files", "rules"}, section) {
				t.Errorf("%s refers to %s, which is no section", name, section)
			}
		}
		for _, field := range of.Open(nil) {
			if field.Doc == "" {
				t.Errorf("%s.%s has no comment", name, field.Name)
			}
			visit(name+"."+field.Name, field.Type)
		}
		visit(name+".*", of.Entry)
		visit(name+".0", of.Item)
	}
	visit("spec", Spec())
	visit("config", Config())
	if got := Spec().At([]string{"ports", "a->b", "gates", "entries", "0", "for"}); got == nil || got.Quantity != "time" {
		t.Errorf("got %+v", got)
	}
}
