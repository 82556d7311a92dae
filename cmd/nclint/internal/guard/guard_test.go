package guard

import "testing"

func TestOnlyCUEIsGuarded(t *testing.T) {
	for _, test := range []struct {
		name, text string
		want       bool
	}{
		{"a.nc.CUE", "flows: {}", true},
		{"a.nc.yaml", "// whatever it holds", false},
		{"<stdin>", "# see https://example.com\nflows: {}", false},
		{"<stdin>", `{"name": "import "}`, false},
		{"<stdin>", "\n// A ring.\n", true},
		{"<stdin>", "\ufeffimport \"list\"", true},
		{"<stdin>", "\xff\xfe/\x00/\x00", true},
	} {
		if got := mayBeCUE(test.name, []byte(test.text)); got != test.want {
			t.Errorf("%s with %q: got %v", test.name, test.text, got)
		}
	}
}
