// Package yamlout writes the tree of a valid spec as tidy YAML.
package yamlout

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// A Place is an entry of a section such as flows. The zero Place is the spec itself.
type Place struct {
	Section string
	Index   int
}

var (
	// sections are in the order of writing, after the single values.
	sections = []string{"servers", "nodes", "links", "buses", "ports", "classes", "flows", "groups", "analysis"}
	// zeroByDefault are the fields that need not say 0.
	zeroByDefault = []string{"latency", "propagation", "jitter", "priority"}
	// configKeys name a port's deployed config, whose settings the tree holds by now.
	configKeys = []string{"config", "device", "first"}
)

// Write gives the YAML of a document. Ignores take the place of its ignore
// fields, and what it leaves unmodelled comes first, as comments.
func Write(doc *document.Document, ignores map[Place][]string) ([]byte, error) {
	var text bytes.Buffer
	writeUnmodelled(&text, doc.Unmodelled, doc.Root.Span.File)
	return writeSpec(&text, doc, ignores)
}

func writeSpec(text *bytes.Buffer, doc *document.Document, ignores map[Place][]string) ([]byte, error) {
	encoder := yaml.NewEncoder(text)
	encoder.SetIndent(2)
	w := writer{ignores: ignores, scheduler: commonScheduler(doc.Root), dropZeros: doc.Syntax == document.Imported}
	if err := encoder.Encode(w.spec(doc.Root)); err != nil {
		return nil, err
	}
	err := encoder.Close()
	// A CI runner's command can only be in a comment or, thanks to word, in double quotes.
	return []byte(wording.EscapeLogCommands(text.String(), `\x5b`)), err
}

// writeUnmodelled names the file of each problem that is not in the main one.
func writeUnmodelled(text *bytes.Buffer, problems []source.Problem, main *source.File) {
	if len(problems) == 0 {
		return
	}
	text.WriteString("# The original file states more than this spec, so the bounds may be too low.\n")
	for _, problem := range problems {
		place := fmt.Sprint("Line ", problem.Span.Line())
		if problem.Span.File != main {
			place += " of " + nameOf(problem.Span.File)
		}
		fmt.Fprintf(text, "#\n# %s: %s\n", place, printable(problem.Shown().Message))
		if problem.Span.File.Outside {
			continue
		}
		for line := range strings.SplitSeq(problem.Span.Text(), "\n") {
			// The bar keeps the file's text from being taken for a directive.
			text.WriteString(strings.TrimSpace("#   | "+printable(strings.TrimSpace(line))) + "\n")
		}
	}
	text.WriteString("\n")
}

// printable keeps text on one line, whatever YAML takes for the end of one.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if strconv.IsPrint(r) {
			return r
		}
		return ' '
	}, text)
}

// commonScheduler is the one that all servers or nodes name, or nil.
func commonScheduler(root *document.Node) *document.Node {
	if root.Get("ports") != nil {
		return nil
	}
	var common *document.Node
	for _, entry := range slices.Concat(root.Get("servers").ValidFields(), root.Get("nodes").ValidFields()) {
		own := entry.Value.Get("scheduler")
		if own == nil || common != nil && own.Text != common.Text {
			return nil
		}
		common = own
	}
	return common
}

type writer struct {
	ignores map[Place][]string
	// scheduler, if set, is written once for all.
	scheduler *document.Node
	// dropZeros is not for our own specs, where a 0 can override or be a budget.
	dropZeros bool
}

func (w writer) spec(root *document.Node) *yaml.Node {
	spec := &yaml.Node{Kind: yaml.MappingNode}
	for _, field := range root.Fields {
		if !slices.Contains(sections, field.Key) {
			w.addField(spec, field)
		}
	}
	// As a spec of ours, it would be padded where the original is not.
	if w.dropZeros && root.Get("min_frame") == nil && resolved.DefaultMinFrame(root) > 0 {
		add(spec, "min_frame", &yaml.Node{Kind: yaml.ScalarNode, Value: "0", LineComment: "as in the original; remove this for Ethernet's padding"})
	}
	if w.scheduler != nil {
		add(spec, "scheduler", word(w.scheduler.Text))
	}
	w.addIgnores(spec, Place{})
	for _, name := range sections {
		switch section := root.Get(name); {
		case section == nil:
		case name == "analysis":
			add(spec, name, w.inline(section))
		default:
			add(spec, name, w.section(name, section))
		}
	}
	return spec
}

func (w writer) section(name string, from *document.Node) *yaml.Node {
	section := &yaml.Node{Kind: yaml.MappingNode}
	if from.Kind == document.List {
		section.Kind = yaml.SequenceNode
	}
	for i, item := range from.Items {
		section.Content = append(section.Content, w.entry(Place{name, i}, item))
	}
	for i, field := range from.Fields {
		add(section, field.Key, w.entry(Place{name, i}, field.Value))
	}
	return section
}

// entry gives a line to each field and path of a flow, and to each entry of a
// foreign port's gates. The rest get one line.
func (w writer) entry(at Place, from *document.Node) *yaml.Node {
	if at.Section == "ports" && from.Get("config") != nil {
		from = new(*from)
		from.Fields = slices.DeleteFunc(slices.Clone(from.Fields), func(field document.Field) bool { return slices.Contains(configKeys, field.Key) })
	}
	entry := w.inline(from)
	w.addIgnores(entry, at)
	if gates := valueOf(entry, "gates"); at.Section == "ports" && w.dropZeros && gates != nil {
		entry.Style, gates.Style, valueOf(gates, "entries").Style = 0, 0, 0
	}
	if at.Section != "flows" {
		return entry
	}
	entry.Style = 0
	for i := 0; i < len(entry.Content); i += 2 {
		if paths := entry.Content[i+1]; entry.Content[i].Value == "paths" || entry.Content[i].Value == "replicas" {
			paths.Style = 0
			for p, path := range from.Get(entry.Content[i].Value).Items {
				if path.Text != "" && path.Text != path.Items[len(path.Items)-1].Text {
					paths.Content[p].LineComment = "target: " + printable(path.Text)
				}
			}
		}
	}
	return entry
}

func (w writer) inline(from *document.Node) *yaml.Node {
	switch {
	case from.Kind == document.List:
		list := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
		for _, item := range from.Items {
			list.Content = append(list.Content, w.inline(item))
		}
		return list
	case from.Kind == document.Mapping || from.Kind == document.Null:
		mapping := &yaml.Node{Kind: yaml.MappingNode, Style: yaml.FlowStyle}
		for _, field := range from.Fields {
			w.addField(mapping, field)
		}
		return mapping
	case from.Unit != "":
		amount, _, _ := units.Parse(from.Text, from.Unit, units.DimensionOf(from.Unit))
		return &yaml.Node{Kind: yaml.ScalarNode, Value: amount.Tidy()}
	// In quotes, 0x10 would be no number.
	case from.Kind == document.String && !from.Prefixed:
		return word(from.Text)
	default:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: from.Text}
	}
}

func (w writer) addField(mapping *yaml.Node, field document.Field) {
	if field.Key == "ignore" || field.Key == "scheduler" && w.scheduler != nil {
		return
	}
	switch field.Key {
	case "budget":
		w.dropZeros = false
	case "delay_to", "policers":
		// Their keys are names, which may be any word.
		byName := &yaml.Node{Kind: yaml.MappingNode, Style: yaml.FlowStyle}
		for _, entry := range field.Value.Fields {
			byName.Content = append(byName.Content, word(entry.Key), w.inline(entry.Value))
		}
		add(mapping, field.Key, byName)
		return
	}
	if value := w.inline(field.Value); value.Value != "0" || !w.dropZeros || !slices.Contains(zeroByDefault, field.Key) {
		add(mapping, field.Key, value)
	}
}

func (w writer) addIgnores(mapping *yaml.Node, at Place) {
	list := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
	for _, text := range w.ignores[at] {
		list.Content = append(list.Content, word(text))
	}
	if list.Content != nil {
		add(mapping, "ignore", list)
	}
}

func valueOf(mapping *yaml.Node, key string) *yaml.Node {
	for i := 0; i < len(mapping.Content); i += 2 {
		if mapping.Content[i].Value == key {
			return mapping.Content[i+1]
		}
	}
	return nil
}

func add(mapping *yaml.Node, key string, value *yaml.Node) {
	// The number of a queue reads better bare, and counts as written.
	for i := 0; (key == "queues" || key == "priority_map") && i < len(value.Content); i += 2 {
		value.Content[i].Tag = ""
	}
	mapping.Content = append(mapping.Content, word(key), value)
}

// oldKeyword matches what YAML 1.1, which many tools read, takes for no string.
var oldKeyword = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?i:y|n|yes|no|on|off|<<|=|[0-9_]+(:[0-9._]+)+)$`)
})

// word is a string. The encoder adds the quotes that YAML 1.2 needs.
func word(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	if printable(text) != text || wording.HasLogCommand(text) || oldKeyword().MatchString(text) {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}
