package schema

import (
	"context"
	_ "embed"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/validate"
)

//go:embed config.cue
var configCUE string

const (
	configDefinition = "#Config"
	configImportPath = "nclint.dev/config"
)

var configSchema = sync.OnceValues(func() (*validate.Schema, error) {
	return validate.Compile(configCUE, configDefinition)
})

// ConfigCUE gives the schema of a config, as CUE source.
func ConfigCUE() string { return configCUE }

// ConfigJSONSchema is JSONSchema for a config.
func ConfigJSONSchema() ([]byte, error) { return validate.JSONSchema(configCUE, configDefinition) }

// A Config says which specs to check, and how. Its globs are in the syntax of
// doublestar, and relative to its folder.
type Config struct {
	Include, Exclude []string
	Policies         []PolicyFile
	Settings         Settings
	Overrides        []Override
	// Sources holds the decoded text of every file that was read, by Span.File.
	Sources map[string]string
}

// A PolicyFile is an item of a config's policies. Path is ready for LoadPolicy.
type PolicyFile struct {
	Path string
	Span Span
}

// An Override holds the settings for the paths that match a glob.
type Override struct {
	Paths    []string
	Settings Settings
}

// Settings change how a spec is checked. What is empty stays as it is.
type Settings struct {
	Method string
	Rules  []RuleSetting
}

// A RuleSetting changes the rule of some name, which may not exist.
type RuleSetting struct {
	Name string
	Span Span
	// Severity is off, info, warning, error or empty.
	Severity string
	Options  []OptionSetting
}

// An OptionSetting gives a value to an option of a rule.
type OptionSetting struct {
	Name  string
	Span  Span
	Value float64
}

// LoadConfig reads a config in YAML, JSON or CUE, but not its policies. The
// error is an *InvalidError if the file could be read and is no valid config.
func LoadConfig(ctx context.Context, file string) (*Config, error) {
	return loader{}.LoadConfig(ctx, file)
}

// LoadConfig is the function LoadConfig, with the loader's files.
func (l loader) LoadConfig(ctx context.Context, file string) (*Config, error) {
	definition, err := configSchema()
	if err != nil {
		return nil, err
	}
	report := l.newReport()
	data, err := report.Read(file)
	if err != nil {
		return nil, err
	}
	doc := readable.Native().Read(file, data, report)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if doc == nil {
		return nil, invalid(report)
	}
	// A file of nothing but comments keeps the defaults.
	if doc.Root.Kind != document.Null {
		definition.Check(doc.Root, report)
	}
	config := buildConfig(doc.Root, filepath.Dir(file), report)
	if report.Failed() {
		return nil, invalid(report)
	}
	return config, nil
}

func buildConfig(root *document.Node, folder string, report *source.Report) *Config {
	config := &Config{
		Include: globsOf(root.Get("include"), report), Exclude: globsOf(root.Get("exclude"), report),
		Settings: settingsOf(root), Sources: sourcesOf(report),
	}
	for _, item := range root.Get("policies").ValidItems() {
		file := filepath.FromSlash(item.Text)
		if item.Valid() && filepath.Ext(file) != ".cue" {
			report.Add(item.Span, "the policy "+wording.Quote(item.Text)+" is not a .cue file", "list each policy's file")
		}
		if !filepath.IsAbs(file) {
			file = filepath.Join(folder, file)
		}
		config.Policies = append(config.Policies, PolicyFile{file, spanOf(item.Span)})
	}
	for _, item := range root.Get("overrides").ValidItems() {
		config.Overrides = append(config.Overrides, Override{globsOf(item.Get("paths"), report), settingsOf(item)})
	}
	return config
}

func globsOf(list *document.Node, report *source.Report) []string {
	var globs []string
	for _, item := range list.ValidItems() {
		glob := wording.Quote(item.Text)
		switch {
		case !item.Valid():
		case item.Text == "" || !doublestar.ValidatePattern(item.Text):
			report.Add(item.Span, glob+" is not a valid glob", "close each [ and {, as in networks/**/*.{xml,json}")
		case path.IsAbs(item.Text):
			report.Add(item.Span, "the glob "+glob+" is absolute", "write it relative to the config's folder, without the first /")
		case item.Text[0] == '!':
			report.Add(item.Span, "the glob "+glob+" cannot be negated", "use include and exclude; exclude wins")
		default:
			globs = append(globs, path.Clean(item.Text))
		}
	}
	return globs
}

func settingsOf(owner *document.Node) Settings {
	settings := Settings{Method: validText(owner.Get("method"))}
	for _, rule := range owner.Get("rules").ValidFields() {
		setting := RuleSetting{Name: rule.Key, Span: spanOf(rule.KeySpan), Severity: validText(rule.Value)}
		for _, field := range rule.Value.ValidFields() {
			if field.Key == "severity" {
				setting.Severity = validText(field.Value)
			} else {
				setting.Options = append(setting.Options, OptionSetting{field.Key, spanOf(field.KeySpan), optionValue(field.Value)})
			}
		}
		settings.Rules = append(settings.Rules, setting)
	}
	return settings
}

// optionValue reads a number or a percentage that the schema has accepted.
func optionValue(node *document.Node) float64 {
	if whole, ok := node.Int(); ok {
		return float64(whole)
	}
	text := validText(node)
	if percent, ok := strings.CutSuffix(text, "%"); ok {
		text = strings.TrimSpace(percent) + "e-2"
	}
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

func validText(node *document.Node) string {
	if !node.Valid() {
		return ""
	}
	return node.Text
}
