package schema_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"nclint/schema"
)

func loadConfigText(t *testing.T, text string) (*schema.Config, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), ".nclint.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return schema.LoadConfig(t.Context(), path)
}

func TestConfigFractions(t *testing.T) {
	for text, want := range map[string]float64{"0.8": 0.8, "80%": 0.8, `"99.5 %"`: 0.995, "100%": 1, "1": 1, "0.5%": 0.005} {
		// As Windows saves it.
		config, err := loadConfigText(t, "\ufeffrules:\r\n  utilization: {max: "+text+"}\r\n")
		if err != nil || config.Settings.Rules[0].Options[0].Value != want {
			t.Errorf("%s: got %+v, %v", text, config, err)
		}
	}
}

func TestConfigOfCommentsKeepsTheDefaults(t *testing.T) {
	if config, err := loadConfigText(t, "# Nothing yet.\n"); err != nil || config.Settings.Rules != nil {
		t.Errorf("got %+v, %v", config, err)
	}
}

func TestConfigMistakes(t *testing.T) {
	for _, text := range []string{
		"[a, list]", "text", "version: 2", "rules: [off]", "rules: {a: false}", "rules: {a: off, a: off}",
		"rules: {a: {max: 0}}", "rules: {a: {max: 0%}}", "rules: {a: {max: 101%}}", "rules: {a: {max: .nan}}",
		"rules: {a: {factor: 0.5}}", "rules: {a: {factor: 1e999}}", "rules: {a: {severty: off}}",
		"exclude: drafts", "exclude: [/drafts]", `exclude: [""]`, `exclude: ["!a"]`, "include: [[a]]",
		"policies: [hops.yaml]", "overrides: [{rules: {}}]", "overrides: [3]",
	} {
		_, err := loadConfigText(t, text)
		if invalid, ok := errors.AsType[*schema.InvalidError](err); !ok || len(invalid.Problems) != 1 || invalid.Problems[0].Span.Line != 1 {
			t.Errorf("%s: got %v, want one problem", text, err)
		}
	}
}
