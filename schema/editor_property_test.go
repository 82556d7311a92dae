package schema_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"nclint/schema"
)

// sameTrial leaves out the order of remarks, and their words, which name lines.
var sameTrial = cmp.Options{
	sameMeaning, cmpopts.EquateEmpty(), cmpopts.IgnoreFields(schema.UnusedSetting{}, "Problem"),
	cmpopts.SortSlices(func(a, b schema.UnusedSetting) bool { return fmt.Sprint(a.Entry) < fmt.Sprint(b.Entry) }),
}

// choices holds paths, in which F is any flow and K any link, and their values. The empty one deletes.
var choices = []struct{ path, values string }{
	{"flows.F.priority", "0|5|7|"}, {"flows.F.priority", "3|4"}, {"flows.F.priority_at.a->s", "4|6|"},
	{"flows.F.via", "[s, t]|t|"}, {"flows.F.avoid", "[c]|"}, {"flows.F.path", "[a, s, t, b]|[a, s, b]|[a, s, t, c]"},
	{"flows.F.packets", "2|3|"}, {"flows.F.period", "1.5ms|4ms"}, {"flows.F.offset", "0|5us|"}, {"flows.F.max_packet", "300B"},
	{"flows.F.budget.delay", "7ms|"}, {"flows.F.budget.jitter", "2.5ms|"}, {"flows.F.budget", "{backlog: 1MB}|"},
	{"links.K.rate", "10Gbps|2.5Gbps"}, {"links.K.propagation", "1us|"}, {"nodes.a.memory", "1MB"}, {"nodes.b.memory", "2MB"},
	{"nodes.t.queues.6.buffer", "20kB|"}, {"ports.a->s.buffer", "1MB"}, {"ports.a->s.queues.5.idle_slope", "100Mbps"},
	{"ports.s->t.queues.4.buffer", "8kB"}, {"ports.s->b.gates.offset", "3us"}, {"ports.t->b.gates.offset", "4us"},
	{"ports.s->b.gates.entries.1.for", "60us"}, {"ports.t->b.gates.entries.0.for", "70us"}, {"ports.t->c.gates.entries.1.open", "[6, 7]"},
	{"classes.k.priority", "6|"}, {"overhead", "20B"},
}

func randomChange(random *rand.Rand, flows int) schema.Change {
	choice := choices[random.IntN(len(choices))]
	path := strings.NewReplacer("F", fmt.Sprint("f", flows-random.IntN(3)), "K", fmt.Sprint(random.IntN(5))).Replace(choice.path)
	values := strings.Split(choice.values, "|")
	return schema.Change{Path: strings.Split(path, "."), Value: values[random.IntN(len(values))], Alone: random.IntN(3) > 0}
}

// A savedSpec is the files of testdata/editor in some encoding.
type savedSpec struct {
	network *schema.Network
	editor  *schema.Editor
	save    func(text string) []byte
}

func saveSpec(t *testing.T, name string, charset encoding.Encoding, newline string) savedSpec {
	t.Helper()
	s := savedSpec{save: func(text string) []byte { return []byte(encoded(charset, strings.ReplaceAll(text, "\n", newline))) }}
	folder := t.TempDir()
	for _, file := range []string{name, "one.csv", "two.csv"} {
		text, err := os.ReadFile(filepath.Join("testdata", "editor", file))
		if err := errors.Join(err, os.WriteFile(filepath.Join(folder, file), s.save(string(text)), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(folder, name)
	data, _ := os.ReadFile(path)
	s.network, s.editor = editorOf(t, path, data)
	return s
}

var comment = regexp.MustCompile(`(#|//).* c\d+`)

// compare is false if the changes leave no valid spec.
func (s savedSpec) compare(t *testing.T, changes []schema.Change) bool {
	t.Helper()
	edits, err := s.editor.Edits(changes)
	if err != nil {
		t.Fatalf("%v: %v", changes, err)
	}
	tried, triedErr := s.editor.Network(t.Context(), changes)
	read, readErr := s.editor.Read(t.Context(), edits)
	if invalid, ok := errors.AsType[*schema.InvalidError](readErr); ok && triedErr == nil {
		t.Fatalf("%v: %v\n%v", changes, readErr, invalid.Sources)
	} else if readErr == nil && triedErr != nil {
		t.Fatalf("%v: %v\n%v", changes, triedErr, read.Sources)
	} else if readErr != nil {
		return false
	}
	if diff := cmp.Diff(read, tried, sameTrial); diff != "" {
		t.Fatalf("%v (-read +tried):\n%s\n%v", changes, diff, read.Sources)
	}
	for name, before := range s.network.Sources {
		own := slices.DeleteFunc(slices.Clone(edits), func(edit schema.Edit) bool { return edit.Span.File != name })
		after, err := schema.ApplyEdits(s.save(before), own)
		if err != nil || !bytes.Equal(after, s.save(read.Sources[name])) {
			t.Fatalf("%v gives %q, %v", changes, after, err)
		}
		if !slices.Equal(comment.FindAllString(before, -1), comment.FindAllString(read.Sources[name], -1)) {
			t.Fatalf("%v loses a comment:\n%s", changes, read.Sources[name])
		}
	}
	return true
}

// sparesOthers requires that a change to one flow alone leaves the other flows as they are.
func (s savedSpec) sparesOthers(t *testing.T, one schema.Change, changed *schema.Network) {
	t.Helper()
	for i, flow := range changed.Flows {
		// A new route renumbers the ports.
		ignored := cmp.Options{sameTrial, cmpopts.IgnoreFields(schema.Flow{}, "PriorityAt"), cmp.Comparer(func(a, b schema.Path) bool { return len(a.Servers) == len(b.Servers) })}
		if diff := cmp.Diff(s.network.Flows[i], flow, ignored); diff != "" && flow.Name != one.Path[1] {
			t.Fatalf("%v changes %s:\n%s", one, flow.Name, diff)
		}
	}
}

func TestATrialIsWhatTheEditedTextStates(t *testing.T) {
	charsets := []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)}
	for k, name := range []string{"block.yaml", "flow.yaml", "plain.json", "program.cue", "tables.yaml"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			random, s := rand.New(rand.NewPCG(16, uint64(k))), saveSpec(t, name, charsets[k%len(charsets)], []string{"\r\n", "\n"}[k%2])
			// usable says whether a change can be written, and leaves a valid spec.
			usable := map[string]bool{}
			valid := 0
			const rounds = 40
			for range rounds {
				var changes []schema.Change
				flows := 2 + random.IntN(5)
				for range 1 + random.IntN(24) {
					one := randomChange(random, flows)
					ok, known := usable[fmt.Sprint(one)]
					if !known {
						if _, err := s.editor.Edits([]schema.Change{one}); err == nil {
							ok = s.compare(t, []schema.Change{one})
						}
						if tried, err := s.editor.Network(t.Context(), []schema.Change{one}); err == nil && one.Alone && one.Path[0] == "flows" {
							s.sparesOthers(t, one, tried)
						}
					}
					if usable[fmt.Sprint(one)] = ok; ok {
						changes = append(changes, one)
					}
				}
				if s.compare(t, changes) {
					valid++
				}
			}
			if valid < rounds*3/4 {
				t.Errorf("only %d sets of changes leave a valid spec", valid)
			}
		})
	}
}

func TestAnEditorServesSeveralSearchesAtOnce(t *testing.T) {
	for _, name := range []string{"block.yaml", "program.cue", "tables.yaml"} {
		shared, single := saveSpec(t, name, unicode.UTF8, "\n").editor, saveSpec(t, name, unicode.UTF8, "\n").editor
		search := func(editor *schema.Editor) (outcomes []bool) {
			random := rand.New(rand.NewPCG(16, 9))
			for range 50 {
				changes := []schema.Change{randomChange(random, 3), randomChange(random, 6)}
				_, unwritten := editor.Edits(changes)
				_, invalid := editor.Network(t.Context(), changes)
				outcomes = append(outcomes, unwritten == nil, invalid == nil)
			}
			return outcomes
		}
		want := search(single)
		var searches sync.WaitGroup
		for range 3 {
			searches.Go(func() {
				if !slices.Equal(search(shared), want) {
					t.Errorf("in %s, one search has disturbed another", name)
				}
			})
		}
		searches.Wait()
	}
}
